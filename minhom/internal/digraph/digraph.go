// Package digraph is the core's digraph: fixed once built, with loops, without
// repeated arcs, and without names.
package digraph

import (
	"iter"
	"slices"
)

// A Vertex is a position in a digraph, from 0.
type Vertex int32

// None stands where there is no vertex.
const None Vertex = -1

// An Arc leads from one vertex to another, or to the same.
type Arc struct{ From, To Vertex }

// A Digraph is safe to read from many goroutines.
type Digraph struct {
	out, in adjacency
}

// adjacency holds the neighbours of v at ends[start[v]:start[v+1]].
type adjacency struct {
	start []int32
	ends  []Vertex
}

func (a adjacency) of(v Vertex) []Vertex { return a.ends[a.start[v]:a.start[v+1]:a.start[v+1]] }

// New returns the digraph on n vertices with the given arcs, in linear time. A
// repeated arc counts once.
func New(n int, arcs []Arc) *Digraph {
	in := adjacency{make([]int32, n+2), make([]Vertex, len(arcs))}
	for _, arc := range arcs {
		in.start[arc.To+2]++
	}
	accumulate(in.start)
	for _, arc := range arcs {
		in.ends[in.start[arc.To+1]] = arc.From
		in.start[arc.To+1]++
	}
	in.start = in.start[:n+1]
	out := in.transposed().compacted()
	return &Digraph{out: out, in: out.transposed()}
}

// transposed reverses each arc, which also sorts each vertex's neighbours.
func (a adjacency) transposed() adjacency {
	n := len(a.start) - 1
	t := adjacency{make([]int32, n+2), make([]Vertex, len(a.ends))}
	for _, w := range a.ends {
		t.start[w+2]++
	}
	accumulate(t.start)
	for v := range Vertex(n) {
		for _, w := range a.of(v) {
			t.ends[t.start[w+1]] = v
			t.start[w+1]++
		}
	}
	t.start = t.start[:n+1]
	return t
}

// compacted drops repeats from sorted neighbours, in place.
func (a adjacency) compacted() adjacency {
	kept := int32(0)
	for v := range Vertex(len(a.start) - 1) {
		distinct := slices.Compact(a.of(v))
		a.start[v] = kept
		kept += int32(copy(a.ends[kept:], distinct))
	}
	a.start[len(a.start)-1] = kept
	return adjacency{a.start, a.ends[:kept]}
}

func accumulate(counts []int32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}

// Len returns the number of vertices.
func (g *Digraph) Len() int { return len(g.out.start) - 1 }

// Size returns the number of arcs.
func (g *Digraph) Size() int { return len(g.out.ends) }

// Out returns the out-neighbours of v in rising order. Do not change them.
func (g *Digraph) Out(v Vertex) []Vertex { return g.out.of(v) }

// In returns the in-neighbours of v in rising order. Do not change them.
func (g *Digraph) In(v Vertex) []Vertex { return g.in.of(v) }

// Has reports whether there is an arc from u to v.
func (g *Digraph) Has(u, v Vertex) bool {
	_, found := slices.BinarySearch(g.Out(u), v)
	return found
}

// Vertices yields the vertices in rising order.
func (g *Digraph) Vertices() iter.Seq[Vertex] {
	return func(yield func(Vertex) bool) {
		for v := range Vertex(g.Len()) {
			if !yield(v) {
				return
			}
		}
	}
}

// Arcs yields each arc's two ends, in rising order.
func (g *Digraph) Arcs() iter.Seq2[Vertex, Vertex] {
	return func(yield func(Vertex, Vertex) bool) {
		for u := range Vertex(g.Len()) {
			for _, v := range g.Out(u) {
				if !yield(u, v) {
					return
				}
			}
		}
	}
}

// Symmetric reports whether the reverse of each arc is an arc.
func (g *Digraph) Symmetric() bool {
	return slices.Equal(g.out.start, g.in.start) && slices.Equal(g.out.ends, g.in.ends)
}

// Components returns the weak components, in order of their least vertices.
// Each lists its vertices breadth first from its least.
func (g *Digraph) Components() [][]Vertex {
	var components [][]Vertex
	seen := make([]bool, g.Len())
	order := make([]Vertex, 0, g.Len())
	visit := func(vertices ...Vertex) {
		for _, v := range vertices {
			if !seen[v] {
				seen[v] = true
				order = append(order, v)
			}
		}
	}
	for root := range g.Vertices() {
		first := len(order)
		visit(root)
		for next := first; next < len(order); next++ {
			visit(g.Out(order[next])...)
			visit(g.In(order[next])...)
		}
		if first < len(order) {
			components = append(components, slices.Clip(order[first:]))
		}
	}
	return components
}

// Induced returns the digraph on the given distinct vertices, in which vertex
// i is vertices[i]. Its time does not depend on the rest of g.
func (g *Digraph) Induced(vertices []Vertex) *Digraph {
	position := g.positionsOf(vertices)
	if slices.IsSorted(vertices) {
		return &Digraph{g.out.induced(vertices, position), g.in.induced(vertices, position)}
	}
	var arcs []Arc
	for i, v := range vertices {
		for _, w := range g.Out(v) {
			if j := position(w); j != None {
				arcs = append(arcs, Arc{Vertex(i), j})
			}
		}
	}
	return New(len(vertices), arcs)
}

// induced renames the neighbours of some vertices. They stay sorted if those are.
func (a adjacency) induced(vertices []Vertex, position func(Vertex) Vertex) adjacency {
	most := 0
	for _, v := range vertices {
		most += len(a.of(v))
	}
	part := adjacency{make([]int32, 1, len(vertices)+1), make([]Vertex, 0, most)}
	for _, v := range vertices {
		for _, w := range a.of(v) {
			if j := position(w); j != None {
				part.ends = append(part.ends, j)
			}
		}
		part.start = append(part.start, int32(len(part.ends)))
	}
	return part
}

// positionsOf returns a look-up of each vertex's position in the list, or None.
// An array is far faster than a map, but only pays for a fair share of g.
func (g *Digraph) positionsOf(vertices []Vertex) func(Vertex) Vertex {
	// Both hold one more than the position, so that their zero is None.
	if 64*len(vertices) >= g.Len() {
		dense := make([]Vertex, g.Len())
		for i, v := range vertices {
			dense[v] = Vertex(i + 1)
		}
		return func(v Vertex) Vertex { return dense[v] - 1 }
	}
	sparse := make(map[Vertex]Vertex, len(vertices))
	for i, v := range vertices {
		sparse[v] = Vertex(i + 1)
	}
	return func(v Vertex) Vertex { return sparse[v] - 1 }
}
