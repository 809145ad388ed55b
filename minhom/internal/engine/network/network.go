// Package network is a MinHOM instance in the form that the exact engine works
// on: whole costs, compact lists, and one link between each pair of neighbours.
package network

import (
	"iter"
	"slices"

	"github.com/homlp/homlp/minhom/internal/bitset"
	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/problem"
)

type (
	// A Vertex is a vertex of a network.
	Vertex = digraph.Vertex
	// An Image is a vertex of the target.
	Image = digraph.Vertex
	// A Mapping gives each vertex of a network its image.
	Mapping = problem.Mapping
)

// A Cost is exact.
type Cost int64

const (
	// MostTotal limits the cost of any mapping of a network.
	MostTotal Cost = 1 << 60
	// Infinite is the cost of what cannot be done. The sum of two costs that
	// are at most Infinite does not overflow.
	Infinite Cost = 1 << 61
)

// Add returns a + b, or Infinite if that is less.
func Add(a, b Cost) Cost { return min(a+b, Infinite) }

// A Link joins a vertex to a neighbour.
type Link struct {
	To        Vertex
	Direction digraph.Direction
}

// A Network does not change once it is built. An option is a pair of a vertex
// and an image in its list; the cheapest option of each vertex costs 0.
type Network struct {
	Target *Target
	// Span is the most that a mapping can cost.
	Span Cost

	firstOption []int
	images      []Image
	costs       []Cost
	firstLink   []int
	links       []Link
}

// Len returns the number of vertices.
func (n *Network) Len() int { return len(n.firstOption) - 1 }

// Vertices yields the vertices in rising order.
func (n *Network) Vertices() iter.Seq[Vertex] {
	return func(yield func(Vertex) bool) {
		for v := range Vertex(n.Len()) {
			if !yield(v) {
				return
			}
		}
	}
}

// Images returns the list of v, in rising order.
func (n *Network) Images(v Vertex) []Image { return n.images[n.firstOption[v]:n.firstOption[v+1]] }

// Costs returns the cost of each image in the list of v.
func (n *Network) Costs(v Vertex) []Cost { return n.costs[n.firstOption[v]:n.firstOption[v+1]] }

// Links returns the links of v, in rising order of neighbour.
func (n *Network) Links(v Vertex) []Link { return n.links[n.firstLink[v]:n.firstLink[v+1]] }

// Options returns the number of options.
func (n *Network) Options() int { return len(n.images) }

// FirstOption returns the number of options of the vertices before v.
func (n *Network) FirstOption(v Vertex) int { return n.firstOption[v] }

// Ends returns the number of links, counted from both ends.
func (n *Network) Ends() int { return len(n.links) }

// FirstLink returns the number of links of the vertices before v.
func (n *Network) FirstLink(v Vertex) int { return n.firstLink[v] }

// Cycles returns the number of independent cycles of a connected network.
func (n *Network) Cycles() int { return n.Ends()/2 - n.Len() + 1 }

// Position returns the position of an image in the list of v, where it must be.
func (n *Network) Position(v Vertex, a Image) int {
	i, _ := slices.BinarySearch(n.Images(v), a)
	return i
}

// LinkTo returns the position among the links of u of the one to v, if any.
func (n *Network) LinkTo(u, v Vertex) (position int, linked bool) {
	return slices.BinarySearchFunc(n.Links(u), v, func(link Link, to Vertex) int { return int(link.To - to) })
}

// RoundUp turns a lower bound in units of 2^-precision into a cost. A bound
// that no mapping can reach becomes Infinite.
func (n *Network) RoundUp(bound Cost, precision int) Cost {
	if bound = (bound + 1<<precision - 1) >> precision; bound > n.Span {
		return Infinite
	}
	return max(bound, 0)
}

// Price returns the cost of a mapping within the lists, or Infinite for nil.
func (n *Network) Price(f Mapping) Cost {
	if f == nil {
		return Infinite
	}
	total := Cost(0)
	for v := range n.Vertices() {
		total += n.Costs(v)[n.Position(v, f[v])]
	}
	return total
}

// Lists returns the lists as sets that the caller may narrow.
func (n *Network) Lists() bitset.Matrix {
	lists := bitset.NewMatrix(n.Len(), n.Target.Len())
	for v := range n.Vertices() {
		list := lists.Row(v)
		for _, a := range n.Images(v) {
			list.Add(a)
		}
	}
	return lists
}

// Project returns the images of the given vertices, or nil for nil.
func Project(f Mapping, vertices []Vertex) Mapping {
	if f == nil {
		return nil
	}
	part := make(Mapping, len(vertices))
	for i, v := range vertices {
		part[i] = f[v]
	}
	return part
}

// Admits reports whether a mapping within the lists fits along every link.
func (n *Network) Admits(f Mapping) bool {
	for v := range n.Vertices() {
		for _, link := range n.Links(v) {
			if !n.Target.Fits(f[v], link.Direction, f[link.To]) {
				return false
			}
		}
	}
	return true
}
