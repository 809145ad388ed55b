package minhom

import (
	"fmt"
	"iter"
	"slices"
	"sync/atomic"

	"github.com/homlp/homlp/minhom/internal/digraph"
)

// A Vertex is a position in a [Digraph]: 0 for the first vertex that was added.
type Vertex int32

// An Arc leads from one vertex to another, or to the same.
type Arc struct{ From, To Vertex }

// A Digraph has named vertices and arcs between them. Loops are allowed, and a
// repeated arc counts once. The zero value is empty and ready to use.
//
// Build a digraph from one goroutine. Once built, many may read it at once.
type Digraph struct {
	names    []string
	position map[string]Vertex
	arcs     []digraph.Arc
	frozen   atomic.Pointer[digraph.Digraph] // the arcs as the core reads them; nil after a change
}

// NewDigraph returns the digraph with the given distinct names, and arcs
// between their positions.
func NewDigraph(names []string, arcs []Arc) (*Digraph, error) {
	g := &Digraph{
		names:    slices.Clone(names),
		position: make(map[string]Vertex, len(names)),
		arcs:     make([]digraph.Arc, len(arcs)),
	}
	for v, name := range names {
		if g.position[name] = Vertex(v); len(g.position) <= v {
			return nil, fmt.Errorf("two vertices are named %q", name)
		}
	}
	for i, arc := range arcs {
		if !g.has(arc.From) || !g.has(arc.To) {
			return nil, fmt.Errorf("the arc from position %d to %d is outside the %d vertices", arc.From, arc.To, len(names))
		}
		g.arcs[i] = digraph.Arc{From: digraph.Vertex(arc.From), To: digraph.Vertex(arc.To)}
	}
	return g, nil
}

// AddVertex returns the vertex with the name, adding it if it is new.
func (g *Digraph) AddVertex(name string) Vertex {
	v, ok := g.position[name]
	if !ok {
		if g.position == nil {
			g.position = map[string]Vertex{}
		}
		v = Vertex(len(g.names))
		g.position[name] = v
		g.names = append(g.names, name)
		g.frozen.Store(nil)
	}
	return v
}

// AddArc adds an arc, and whichever of its ends is new.
func (g *Digraph) AddArc(from, to string) {
	u, v := g.AddVertex(from), g.AddVertex(to)
	g.arcs = append(g.arcs, digraph.Arc{From: digraph.Vertex(u), To: digraph.Vertex(v)})
	g.frozen.Store(nil)
}

// AddEdge adds the arcs in both directions.
func (g *Digraph) AddEdge(a, b string) {
	g.AddArc(a, b)
	g.AddArc(b, a)
}

// NumVertices returns the number of vertices.
func (g *Digraph) NumVertices() int { return len(g.names) }

// NumArcs returns the number of distinct arcs: an edge is two, a loop one.
func (g *Digraph) NumArcs() int { return g.core().Size() }

// Name returns the name of a vertex of g.
func (g *Digraph) Name(v Vertex) string { return g.names[v] }

// Vertex looks a vertex up by name.
func (g *Digraph) Vertex(name string) (v Vertex, ok bool) {
	v, ok = g.position[name]
	return v, ok
}

// Vertices yields each vertex with its name, in order.
func (g *Digraph) Vertices() iter.Seq2[Vertex, string] {
	return func(yield func(Vertex, string) bool) {
		for v, name := range g.names {
			if !yield(Vertex(v), name) {
				return
			}
		}
	}
}

// Arcs yields the distinct arcs, in order of their tails and then their heads.
func (g *Digraph) Arcs() iter.Seq[Arc] {
	return func(yield func(Arc) bool) {
		for u, v := range g.core().Arcs() {
			if !yield(Arc{Vertex(u), Vertex(v)}) {
				return
			}
		}
	}
}

// HasArc reports whether there is an arc between the vertices.
func (g *Digraph) HasArc(from, to Vertex) bool {
	return g.has(from) && g.has(to) && g.core().Has(digraph.Vertex(from), digraph.Vertex(to))
}

func (g *Digraph) has(v Vertex) bool { return v >= 0 && int(v) < len(g.names) }

func (g *Digraph) core() *digraph.Digraph {
	frozen := g.frozen.Load()
	if frozen == nil {
		frozen = digraph.New(len(g.names), g.arcs)
		g.frozen.Store(frozen)
	}
	return frozen
}

// convert restates vertices between their public and internal types. It keeps
// nil apart from empty.
func convert[To, From ~int32](vertices []From) []To {
	if vertices == nil {
		return nil
	}
	out := make([]To, len(vertices))
	for i, v := range vertices {
		out[i] = To(v)
	}
	return out
}
