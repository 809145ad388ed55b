// Package graph gathers the vertices and arcs that a parser finds, within the
// limits. Its errors have no position: the parser adds the line.
package graph

import (
	"context"
	"slices"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/limit"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// A Graph is what a file holds.
type Graph struct {
	Digraph *minhom.Digraph
	Weights []float64 // of the vertices, or nil
}

// OneWay finds the first arc whose reverse is missing.
func (g *Graph) OneWay() (minhom.Arc, bool) {
	for arc := range g.Digraph.Arcs() {
		if !g.Digraph.HasArc(arc.To, arc.From) {
			return arc, true
		}
	}
	return minhom.Arc{}, false
}

// A Kind says whether a pair of vertices is joined one way or both.
type Kind bool

// The kinds.
const (
	Arc  Kind = false
	Edge Kind = true
)

// Settings are the user's choices that reach a parser.
type Settings struct {
	Limits limit.Limits
	// Unstated is the kind of a pair where the file does not say.
	Unstated Kind
}

// A Reader parses one format.
type Reader func(context.Context, *text.Source, Settings) (*Graph, error)

// pairs is the part that the two builders share.
type pairs struct {
	limits limit.Limits
	arcs   []minhom.Arc
}

// Join adds an arc, or for an edge both.
func (p *pairs) Join(from, to minhom.Vertex, kind Kind) error {
	if cap(p.arcs)-len(p.arcs) < 2 {
		p.arcs = slices.Grow(p.arcs, len(p.arcs)+2) // append would grow by quarters, and copy far more
	}
	p.arcs = append(p.arcs, minhom.Arc{From: from, To: to})
	if kind == Edge && from != to {
		p.arcs = append(p.arcs, minhom.Arc{From: to, To: from})
	}
	return p.limits.CheckArcs(int64(len(p.arcs)))
}

// Arcs returns the arcs in the order they came, repeats included.
func (p *pairs) Arcs() []minhom.Arc { return p.arcs }

func (p *pairs) graph(names []string) (*Graph, error) {
	digraph, err := minhom.NewDigraph(names, p.arcs)
	if err != nil {
		return nil, err
	}
	return &Graph{Digraph: digraph}, nil
}
