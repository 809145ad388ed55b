// Package detect tells a graph's format by its content. The formats that mark
// themselves come first, and an edge list is what remains.
package detect

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/homlp/homlp/minhom/graphio/internal/dimacs"
	"github.com/homlp/homlp/minhom/graphio/internal/dot"
	"github.com/homlp/homlp/minhom/graphio/internal/edgelist"
	"github.com/homlp/homlp/minhom/graphio/internal/graph"
	"github.com/homlp/homlp/minhom/graphio/internal/graph6"
	"github.com/homlp/homlp/minhom/graphio/internal/graphml"
	"github.com/homlp/homlp/minhom/graphio/internal/instancejson"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/matrixmarket"
	"github.com/homlp/homlp/minhom/graphio/internal/metis"
	"github.com/homlp/homlp/minhom/graphio/internal/nodelink"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// Read is the [graph.Reader] for any format.
func Read(ctx context.Context, source *text.Source, settings graph.Settings) (*graph.Graph, error) {
	if strings.TrimSpace(source.Text) == "" {
		return nil, source.Errorf(0, "the file is empty")
	}
	if read := markedFormat(source); read != nil {
		return read(ctx, source, settings)
	}
	if name := foreignFormat(source); name != "" {
		return nil, source.Errorf(0, "this looks like %s, which is not supported; export the graph as GraphML or as an edge list", name)
	}
	if g, err := metis.ReadUnlessEdgeList(ctx, source, settings); !errors.Is(err, metis.ErrEdgeList) {
		return g, err
	}
	if err := edgelist.RefuseLookalikes(ctx, source); err != nil {
		return nil, err
	}
	return edgelist.Read(ctx, source, settings)
}

func markedFormat(source *text.Source) graph.Reader {
	switch {
	case matrixmarket.Matches(source):
		return matrixmarket.Read
	case dot.Matches(source):
		return dot.Read
	case graphml.Matches(source):
		return graphml.Read
	case graph6.Matches(source):
		return graph6.Read
	case isJSON(source):
		return ReadJSON
	case dimacs.Matches(source):
		return dimacs.Read
	}
	return nil
}

// isJSON asks for more than a bracket, which may also start a name.
func isJSON(source *text.Source) bool {
	body := strings.TrimSpace(source.Text)
	if body[0] != '{' && body[0] != '[' {
		return false
	}
	rest := strings.TrimSpace(body[1:])
	return rest == "" || strings.IndexByte(`"'{}[]/`, rest[0]) >= 0 || text.Extension(source.Name) == ".json"
}

// ReadJSON is the [graph.Reader] for both kinds of JSON graph.
func ReadJSON(ctx context.Context, source *text.Source, settings graph.Settings) (*graph.Graph, error) {
	if nodelink.Matches(ctx, source, settings.Limits) {
		return nodelink.Read(ctx, source, settings)
	}
	if instancejson.IsInstance(ctx, source, settings.Limits) {
		return nil, source.Errorf(0, "this is a whole instance, where one graph was expected")
	}
	s := jsonscan.New(ctx, source, settings.Limits)
	digraph := instancejson.ReadDigraph(s, "graph")
	if err := s.End(); err != nil {
		return nil, err
	}
	return &graph.Graph{Digraph: digraph}, nil
}

// foreignFormat names a format that we do not read and might take for an edge
// list, or returns "".
func foreignFormat(source *text.Source) string {
	const mostLines = 50
	previous := ""
	for number, line := range source.Lines() {
		fields := text.Fields(strings.ToLower(line[:min(len(line), 100)]))
		switch first, second := fields.Next(), fields.Next(); {
		case number > mostLines:
			return byExtension(source)
		case first == "graph[", first == "graph" && second == "[", previous == "graph" && first == "[":
			return "GML"
		case slices.Contains([]string{"*vertices", "*network", "*arcs", "*edges"}, first):
			return "a Pajek network"
		case strings.HasPrefix(first, "nodedef>"):
			return "GDF"
		case first == "leda.graph":
			return "a LEDA graph"
		case number == 1 && first == "dl" && (second == "" || second == "n" || strings.HasPrefix(second, "n=")):
			return "UCINET DL"
		default:
			previous = first
		}
	}
	return byExtension(source)
}

// byExtension names the formats that have no mark, and are not edge lists.
func byExtension(source *text.Source) string {
	switch text.Extension(source.Name) {
	case ".sif":
		return "SIF"
	case ".tgf":
		return "TGF"
	case ".adjlist":
		return "an adjacency list"
	}
	return ""
}
