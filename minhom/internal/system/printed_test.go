package system_test

import (
	"math"
	"slices"
	"testing"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/minhom/internal/consistency"
	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/problem"
	"github.com/homlp/homlp/minhom/internal/problemtest"
	"github.com/homlp/homlp/minhom/internal/system"
	"github.com/homlp/homlp/minhom/internal/system/systemtest"
	"github.com/homlp/homlp/model"
)

// printed is Ŝ row for row as the paper prints it, with C12 along the arcs. It
// speaks of images by their ranks.
type printed struct {
	*model.Model
	p     *problem.Problem
	image []digraph.Vertex
	t     [][]model.Var
}

func writePrinted(p *problem.Problem, ranks system.Ranks) *model.Model {
	size := p.Target.Len()
	s := printed{model.New(), p, make([]digraph.Vertex, size), make([][]model.Var, p.Input.Len())}
	for a, rank := range ranks {
		s.image[rank] = digraph.Vertex(a)
	}
	var cost model.Expr
	for v := range p.Input.Vertices() {
		for range size + 1 {
			s.t[v] = append(s.t[v], s.Continuous("t", 0, 1))
		}
		s.Add("C2", s.t[v][0].Equals(1))
		s.Add("C3", s.t[v][size].Equals(0))
		for i, a := range s.image {
			if s.listed(v, i) {
				s.Add("C4", s.mass(v, i).AtLeast(0))
				cost = cost.Plus(s.mass(v, i).Times(p.Costs[v][a]))
			} else {
				s.Add("C5", s.mass(v, i).Equals(0))
			}
		}
	}
	for u, v := range p.Input.Arcs() {
		s.addArc(u, v, func(i, j int) bool { return p.Target.Has(s.image[i], s.image[j]) })
		s.addArc(v, u, func(i, j int) bool { return p.Target.Has(s.image[j], s.image[i]) })
	}
	s.Minimize(cost)
	return s.Model
}

func (s printed) listed(v digraph.Vertex, i int) bool { return s.p.Lists.Row(v).Has(s.image[i]) }

func (s printed) mass(v digraph.Vertex, i int) model.Expr { return s.t[v][i].Minus(s.t[v][i+1]) }

// addArc adds C6, C10, C11 and C12, or from the head their mirror images.
func (s printed) addArc(u, v digraph.Vertex, arc func(i, j int) bool) {
	ranks := make([]int, len(s.image))
	for i := range ranks {
		ranks[i] = i
	}
	for _, i := range ranks {
		if !s.listed(u, i) {
			continue
		}
		first := slices.IndexFunc(ranks, func(j int) bool { return arc(i, j) })
		s.Add("C6", model.AtMost(s.t[u][i], s.t[v][first]))
		var before model.Expr
		for j := first; j < len(ranks); j++ {
			next := slices.IndexFunc(ranks, func(k int) bool { return k > j && arc(i, k) && s.listed(v, k) })
			switch missing := slices.ContainsFunc(ranks[:i], func(h int) bool { return arc(h, j) }); {
			case arc(i, j):
				before = before.Plus(s.mass(v, j))
			case missing && next >= 0:
				s.Add("C10", model.AtMost(s.t[u][i], before.Plus(s.t[v][next])))
			case missing:
				s.Add("C11", model.AtMost(s.mass(u, i), before))
			}
		}
		s.Add("C12", model.AtMost(s.mass(u, i), before))
	}
}

func TestDroppingImpliedRowsKeepsTheLP(t *testing.T) {
	fractional := 0
	for seed := range seeds(1000) {
		p, form := systemtest.Problem(t, problemtest.Rand(seed), system.SHat, 14)
		if emptied, _ := consistency.Arc(t.Context(), p); emptied != digraph.None {
			continue
		}
		ours, embedding := embed(t, p, form)
		ours.Minimize(embedding.Cost())
		got, want := relaxed(t, ours), relaxed(t, writePrinted(p, form.Ranks))
		if math.Abs(got.Objective-want.Objective) > 1e-6 {
			t.Fatalf("seed %d: the LP's value is %v, want %v", seed, got.Objective, want.Objective)
		}
		if slices.Contains(embedding.Mapping(got), digraph.None) {
			fractional++
		}
	}
	if fractional == 0 {
		t.Error("every LP was integral")
	}
	t.Log(fractional)
}

func TestSIsIntegral(t *testing.T) {
	for seed := range seeds(500) {
		p, form := systemtest.Problem(t, problemtest.Rand(seed), system.S, 14)
		m, embedding := embed(t, p, form)
		m.Minimize(embedding.Cost())
		if solution := relaxed(t, m); solution.HasPoint() && !p.Admits(embedding.Mapping(solution)) {
			t.Fatalf("seed %d: the LP's point is %v", seed, solution.Values)
		}
	}
}

func relaxed(t *testing.T, m *model.Model) *model.Solution {
	t.Helper()
	solution, err := m.Solve(t.Context(), simplex.Backend{}, model.Options{Relax: true})
	if err != nil {
		t.Fatal(err)
	}
	return solution
}
