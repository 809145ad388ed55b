package network

import (
	"slices"

	"github.com/homlp/homlp/minhom/internal/digraph"
)

// A Carver cuts parts out of a network, each in time that does not depend on
// the rest.
type Carver struct {
	net   *Network
	place []Vertex // digraph.None between calls
	costs []Cost
}

// NewCarver returns a carver for the network.
func NewCarver(net *Network) *Carver {
	return &Carver{net: net, place: slices.Repeat([]Vertex{digraph.None}, net.Len())}
}

// A Border says what the world outside a part means for it.
type Border interface {
	// Scaled restates a cost of the network for the part.
	Scaled(cost Cost) Cost
	// Charge adds to the costs of v for its ith link, which leaves the part.
	// Infinite rules an image out; at least one must stay.
	Charge(costs []Cost, v Vertex, i int)
}

// Part returns the network on the given vertices, whose vertex i is vertices[i].
func (c *Carver) Part(vertices []Vertex, border Border) *Network {
	options, ends := 0, 0
	for i, v := range vertices {
		c.place[v] = Vertex(i)
		options, ends = options+len(c.net.Images(v)), ends+len(c.net.Links(v))
	}
	b := NewBuilder(c.net.Target, len(vertices), options, ends)
	for _, v := range vertices {
		c.costs = c.costs[:0]
		for _, cost := range c.net.Costs(v) {
			c.costs = append(c.costs, border.Scaled(cost))
		}
		for i, link := range c.net.Links(v) {
			if to := c.place[link.To]; to != digraph.None {
				b.Link(to, link.Direction)
			} else {
				border.Charge(c.costs, v, i)
			}
		}
		for i, a := range c.net.Images(v) {
			if c.costs[i] != Infinite {
				b.Option(a, c.costs[i])
			}
		}
		b.EndVertex()
	}
	for _, v := range vertices {
		c.place[v] = digraph.None
	}
	return b.Network()
}
