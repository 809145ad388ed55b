package graphio

import (
	"context"
	"errors"
	"io"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/graph"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// A Graph is what a graph file holds.
type Graph struct {
	Digraph *minhom.Digraph
	// Weights has a weight for each vertex, or is nil if the file gives none.
	Weights []float64
	// Notes say, one line each, what was assumed in reading. Show them to the user.
	Notes []string
}

// ReadGraph reads a graph in any [Format], gzipped or not. Vertices keep the
// names that the file gives them, in the order that it first mentions them.
func ReadGraph(ctx context.Context, name string, r io.Reader, options Options) (*Graph, error) {
	source, err := options.load(ctx, name, r)
	if err != nil {
		return nil, err
	}
	return parseGraph(ctx, source, options)
}

// parseGraph is [ReadGraph] for text that is already loaded.
func parseGraph(ctx context.Context, source *text.Source, options Options) (*Graph, error) {
	read, err := options.Format.reader()
	if err != nil {
		return nil, err
	}
	settings := graph.Settings{Limits: options.limits(), Unstated: graph.Kind(options.Undirected)}
	g, err := text.Await(ctx, func() (*graph.Graph, error) {
		g, err := read(ctx, source, settings)
		if err == nil && options.Undirected {
			if _, found := g.OneWay(); found {
				source.Notef(0, "the file says that it holds arcs, so --undirected does not apply to it")
			}
		}
		return g, err
	})
	if _, placed := errors.AsType[*Error](err); placed {
		return nil, err
	} else if err != nil {
		return nil, source.Wrap(0, err)
	}
	return &Graph{Digraph: g.Digraph, Weights: g.Weights, Notes: source.Notes}, nil
}
