package branch

import (
	"context"
	"math"
	"slices"

	"github.com/homlp/homlp/backends/simplex/internal/lp"
)

// A rootProof is what the root LP showed, kept so that each better point can
// fix more columns for the whole tree.
type rootProof struct {
	bound   float64
	bounds  []lp.Range // within which it was proved
	reduced []float64
	x       []float64
	cutoff  float64 // that columns were last fixed for
	mark    int     // of the domain, after the changes that hold everywhere
	work    int     // spent by the time that it was proved
}

// solveRoot solves the root LP and improves it. It leaves the root as the
// current node, unless that settles the search.
func (s *search) solveRoot(ctx context.Context) (err error) {
	if s.domain, err = newDomain(ctx, s.problem); err != nil {
		return err
	}
	if err := s.replaceSolver(ctx, s.problem); err != nil {
		return err
	}
	s.costs.columns = make([][2]average, len(s.problem.Cost))
	alive, err := s.solveNode(ctx)
	if alive && s.hasFraction() {
		s.keepRootProof()
		alive, err = s.improveRoot(ctx)
	}
	if !alive && err == nil {
		s.current = nil
	}
	s.root.mark = s.domain.mark()
	return err
}

func (s *search) improveRoot(ctx context.Context) (alive bool, err error) {
	return true, ctx.Err()
}

func (s *search) hasFraction() bool {
	return slices.ContainsFunc(s.integers, func(j int) bool { return fractional(s.x[j]) })
}

// keepRootProof records the LP that solveNode has just solved. That may have
// tightened bounds since, but never the one that a reduced cost leans on, other
// than by propagation; so the bounds are taken from the solver.
func (s *search) keepRootProof() {
	r := rootProof{bound: s.solver.Bound(), x: slices.Clone(s.x), cutoff: s.cutoff, work: s.spent()}
	for j := range s.problem.Cost {
		r.bounds = append(r.bounds, s.solver.Bounds(j))
		r.reduced = append(r.reduced, s.solver.ReducedCost(j))
	}
	s.root = r
}

// fixAtRoot fixes what a new cutoff allows, with the domain at the root. It
// reports whether any better point may be left.
func (s *search) fixAtRoot(ctx context.Context) bool {
	r := &s.root
	if r.reduced == nil || r.cutoff == s.cutoff {
		return true
	}
	feasible := s.domain.apply(ctx, s.priceOut(r.bound, r.bounds, func(j int) float64 { return r.reduced[j] })...)
	r.cutoff, r.mark = s.cutoff, s.domain.mark()
	return feasible
}

// worthRestarting reports whether so many integers are fixed at the root that a
// smaller problem is worth more than the tree so far.
func (s *search) worthRestarting() bool {
	const fewIntegers, youngTree = 20, 500
	fixed := 0
	for _, j := range s.integers {
		if s.domain.bounds[j].Fixed() {
			fixed++
		}
	}
	return len(s.integers) > fewIntegers && s.nodes < youngTree && 5*fixed >= len(s.integers)
}

// restart leaves the rest to a new search within the bounds of the root.
func (s *search) restart(ctx context.Context) error {
	s.current, s.open = &node{bound: s.bound()}, frontier{}
	g := s.goal
	g.work -= s.spent()
	result, err := s.solveWithin(ctx, *s.relaxed, s.domain.bounds, g)
	s.nodes += result.Nodes
	s.current.bound = math.Max(s.current.bound, result.Bound)
	return err
}
