package graphio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"

	"github.com/homlp/homlp/minhom"
)

// FromGonum copies a gonum graph. An undirected graph gives both arcs of each
// edge. Vertices come in order of their IDs, and name gives their distinct
// names; if it is nil, a vertex is named by its ID.
func FromGonum(g graph.Graph, name func(graph.Node) string) (*minhom.Digraph, error) {
	if name == nil {
		name = func(node graph.Node) string { return strconv.FormatInt(node.ID(), 10) }
	}
	nodes := graph.NodesOf(g.Nodes())
	slices.SortFunc(nodes, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	names := make([]string, len(nodes))
	position := make(map[int64]minhom.Vertex, len(nodes))
	for v, node := range nodes {
		names[v], position[node.ID()] = name(node), minhom.Vertex(v)
	}
	var arcs []minhom.Arc
	for v, node := range nodes {
		for heads := g.From(node.ID()); heads.Next(); {
			head, ok := position[heads.Node().ID()]
			if !ok {
				return nil, fmt.Errorf("an edge leads from node %d to %d, which is not in the graph", node.ID(), heads.Node().ID())
			}
			arcs = append(arcs, minhom.Arc{From: minhom.Vertex(v), To: head})
		}
	}
	return minhom.NewDigraph(names, arcs)
}
