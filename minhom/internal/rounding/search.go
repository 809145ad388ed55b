package rounding

import (
	"cmp"
	"context"
	"slices"

	"github.com/homlp/homlp/minhom/internal/bitset"
	"github.com/homlp/homlp/minhom/internal/consistency"
	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/problem"
)

// A search's budget, in lists revised: a fixed part, and a part for each arc.
const (
	searchWork       = 1 << 20
	searchWorkPerArc = 200
)

// searchByMass searches the whole lists. It tries first the image that the hint
// gives a vertex, if any, and then those of most mass, the cheaper of equals.
// The mapping is nil if the search uses up its budget.
func searchByMass(ctx context.Context, p *problem.Problem, masses Masses, hint problem.Mapping) (problem.Mapping, error) {
	weight := func(v, a digraph.Vertex) int {
		if a == hint[v] {
			return grid
		}
		return int(masses[v][a]*grid + 0.5)
	}
	// The undecided vertices go first, since they are where it can fail: the
	// nearest to decided among them, and of equals the one with most arcs.
	urgency := make([]int, p.Input.Len())
	for v := range p.Input.Vertices() {
		for a := range p.Lists.Row(v).All() {
			urgency[v] = max(urgency[v], weight(v, a))
		}
		if urgency[v] >= grid {
			urgency[v] = -1
		}
	}
	order := slices.Collect(p.Input.Vertices())
	slices.SortStableFunc(order, func(u, v digraph.Vertex) int {
		return cmp.Or(cmp.Compare(urgency[v], urgency[u]), cmp.Compare(degree(p.Input, v), degree(p.Input, u)))
	})
	heavier := func(v, a, b digraph.Vertex) int {
		return cmp.Or(cmp.Compare(weight(v, b), weight(v, a)), cmp.Compare(p.Costs[v][a], p.Costs[v][b]))
	}
	return newSearch(p.Clone(), order, heavier).run(ctx, searchWork+searchWorkPerArc*p.Input.Size())
}

func degree(g *digraph.Digraph, v digraph.Vertex) int { return len(g.Out(v)) + len(g.In(v)) }

// A search backtracks over a problem's lists, and keeps them arc consistent.
type search struct {
	*problem.Problem
	order   []digraph.Vertex
	compare func(v, a, b digraph.Vertex) int // negative if v should try a before b

	changed []digraph.Vertex // whose list was narrowed, oldest first
	saved   []uint64         // each of those lists as it was
	scratch bitset.Set
	work    int
}

// A decision gave a vertex an image, and can be taken back.
type decision struct {
	vertex, image digraph.Vertex
	changes       int // the length of search.changed before it
	decided       int // how many vertices at the start of the order had one image
}

func newSearch(p *problem.Problem, order []digraph.Vertex, compare func(v, a, b digraph.Vertex) int) *search {
	return &search{Problem: p, order: order, compare: compare, scratch: bitset.New(p.Target.Len())}
}

// run returns a homomorphism, or nil if there is none. It also returns nil when
// it has worked past the budget and would have to undo an earlier decision.
//
// A vertex that has just failed is tried again before any other, which soon
// leads back to the decision that is to blame.
func (s *search) run(ctx context.Context, budget int) (problem.Mapping, error) {
	var decisions []decision
	decided, failed := 0, digraph.None
	for ctx.Err() == nil {
		for decided < len(s.order) && s.Lists.Row(s.order[decided]).Len() == 1 {
			decided++
		}
		if decided == len(s.order) {
			return s.mapping(), nil
		}
		v := s.order[decided]
		if failed != digraph.None && s.Lists.Row(failed).Len() > 1 {
			v = failed
		}
		d := decision{v, s.favourite(v), len(s.changed), decided}
		if s.take(d) {
			decisions, failed = append(decisions, d), digraph.None
			continue
		}
		for failed = v; !s.refuse(d); {
			if len(decisions) == 0 || s.work > budget || ctx.Err() != nil {
				return nil, ctx.Err()
			}
			d, decisions = decisions[len(decisions)-1], decisions[:len(decisions)-1]
		}
		decided = d.decided
	}
	return nil, ctx.Err()
}

func (s *search) favourite(v digraph.Vertex) digraph.Vertex {
	best := s.Lists.Row(v).First()
	for a := range s.Lists.Row(v).All() {
		if s.compare(v, a, best) < 0 {
			best = a
		}
	}
	return best
}

func (s *search) mapping() problem.Mapping {
	f := make(problem.Mapping, s.Input.Len())
	for v := range s.Input.Vertices() {
		f[v] = s.Lists.Row(v).First()
	}
	return f
}

// take makes a decision, and reports whether the lists can be made consistent.
func (s *search) take(d decision) bool {
	list := s.change(d.vertex)
	clear(list)
	list.Add(d.image)
	return s.propagate(d.changes)
}

// refuse undoes a decision and all since, and then rules its image out.
func (s *search) refuse(d decision) bool {
	for _, v := range slices.Backward(s.changed[d.changes:]) {
		rest := len(s.saved) - len(s.scratch)
		copy(s.Lists.Row(v), s.saved[rest:])
		s.saved = s.saved[:rest]
	}
	s.changed = s.changed[:d.changes]
	s.change(d.vertex).Remove(d.image)
	return s.propagate(d.changes)
}

// change saves the list of a vertex, and returns it to be narrowed.
func (s *search) change(v digraph.Vertex) bitset.Set {
	list := s.Lists.Row(v)
	s.changed, s.saved = append(s.changed, v), append(s.saved, list...)
	return list
}

// propagate follows up the changes from the given one on, and reports false if
// a list becomes empty.
func (s *search) propagate(next int) bool {
	for ; next < len(s.changed); next++ {
		v := s.changed[next]
		if !s.revise(v, s.Input.Out(v), s.Target.Successors) || !s.revise(v, s.Input.In(v), s.Target.Predecessors) {
			return false
		}
	}
	return true
}

func (s *search) revise(v digraph.Vertex, neighbours []digraph.Vertex, partners bitset.Matrix) bool {
	s.work += len(neighbours)
	consistency.Reach(s.scratch, s.Lists.Row(v), partners)
	for _, w := range neighbours {
		switch list := s.Lists.Row(w); {
		case !list.Meets(s.scratch):
			return false
		case !list.Within(s.scratch):
			s.change(w).Intersect(s.scratch)
		}
	}
	return true
}
