package digraph

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func neighboursIn(arcs map[Arc]bool, u Vertex) map[Vertex]Direction {
	neighbours := map[Vertex]Direction{}
	for arc := range arcs {
		if arc.From == u && arc.To != u {
			neighbours[arc.To] |= Outward
		} else if arc.To == u && arc.From != u {
			neighbours[arc.From] |= Inward
		}
	}
	return neighbours
}

func TestADigraphIsItsSetOfArcs(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 1 + rng.IntN(1<<rng.IntN(9))
		arcs, set := make([]Arc, rng.IntN(3*n)), map[Arc]bool{}
		for i := range arcs {
			arcs[i] = Arc{Vertex(rng.IntN(n)), Vertex(rng.IntN(n))}
			set[arcs[i]] = true
		}
		g := New(n, arcs)
		if g.Size() != len(set) {
			t.Fatalf("seed %d: %d arcs; want %d", seed, g.Size(), len(set))
		}
		for u := range g.Vertices() {
			if got, want := maps.Collect(g.Neighbours(u)), neighboursIn(set, u); !maps.Equal(got, want) || g.Has(u, u) != set[Arc{u, u}] {
				t.Fatalf("seed %d: vertex %d has the neighbours %v; want %v", seed, u, got, want)
			}
		}
		for _, component := range g.Components() {
			if seed%2 == 0 {
				slices.Sort(component)
			}
			part := g.Induced(component)
			for u, v := range part.Arcs() {
				delete(set, Arc{component[u], component[v]})
			}
			if len(part.Components()) != 1 {
				t.Fatalf("seed %d: the component %v is not connected", seed, component)
			}
		}
		if len(set) > 0 || len(slices.Concat(g.Components()...)) != n {
			t.Fatalf("seed %d: the components leave out vertices, or the arcs %v", seed, set)
		}
	}
}
