package network

import (
	"cmp"
	"slices"

	"github.com/homlp/homlp/minhom/internal/digraph"
)

// A Builder makes a network, a vertex at a time.
type Builder struct{ net *Network }

// NewBuilder returns a builder with room for the given numbers of vertices,
// options and ends of links.
func NewBuilder(target *Target, vertices, options, ends int) Builder {
	return Builder{&Network{
		Target:      target,
		firstOption: make([]int, 1, vertices+1),
		images:      make([]Image, 0, options),
		costs:       make([]Cost, 0, options),
		firstLink:   make([]int, 1, vertices+1),
		links:       make([]Link, 0, ends),
	}}
}

// Option adds to the list of the current vertex. Images come in rising order.
func (b Builder) Option(a Image, cost Cost) {
	b.net.images = append(b.net.images, a)
	b.net.costs = append(b.net.costs, cost)
}

// Link joins the current vertex to a neighbour, which must link back.
func (b Builder) Link(to Vertex, direction digraph.Direction) {
	b.net.links = append(b.net.links, Link{to, direction})
}

// EndVertex finishes the current vertex, which must have an option, and returns
// the cost of its cheapest. That is taken off each, and added to nothing.
func (b Builder) EndVertex() (cheapest Cost) {
	n := b.net
	v := Vertex(n.Len())
	n.firstOption = append(n.firstOption, len(n.images))
	n.firstLink = append(n.firstLink, len(n.links))
	slices.SortFunc(n.Links(v), func(a, b Link) int { return cmp.Compare(a.To, b.To) })

	costs := n.Costs(v)
	cheapest = slices.Min(costs)
	for i := range costs {
		costs[i] -= cheapest
	}
	n.Span = Add(n.Span, min(slices.Max(costs), Infinite))
	return cheapest
}

// Network returns what was built. Its Span must be at most MostTotal for it to
// be solved.
func (b Builder) Network() *Network { return b.net }
