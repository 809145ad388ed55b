// Package feasibility decides whether a problem has a list homomorphism at all,
// and where it has none, finds a small part of the input that shows it.
//
// The cheap steps come first: arc consistency, then a short search in each
// component of the input. Only the components that these leave open are
// written as clauses for a SAT solver.
package feasibility

import (
	"context"
	"fmt"
	"slices"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/problem"
	"github.com/homlp/homlp/model/sat"
)

// Find returns a list homomorphism, or nil if there is proved to be none. It
// prefers cheap images where that is no trouble, and leaves the lists as they
// are. If the context ends first, the error is the context's.
func Find(ctx context.Context, p *problem.Problem, solver sat.Solver) (problem.Mapping, error) {
	d := decider{solver: solver}
	found, err := d.decide(ctx, p)
	if err == nil && found.undecided() {
		err = fmt.Errorf("the SAT solver %T gave up", solver)
	}
	return found.mapping, err
}

// A decider decides problems that share a target.
type decider struct {
	solver sat.Solver
	twins  [][]digraph.Vertex // of the target; nil until they are needed
	// work measures all that it has done, in units of about one visit to an arc.
	work int
}

// The work of a SAT solve, beyond writing its clauses.
const (
	workPerSolve    = 10_000
	workPerConflict = 100
)

// The work that a search may waste on dead ends in a component: some for each
// of its vertices and arcs, and for the second attempt a fixed amount more.
const (
	firstWaste  = 4
	secondWaste = 8
	extraWaste  = 5000
)

// A verdict has a mapping, or else a core, or else neither.
type verdict struct {
	mapping problem.Mapping
	// core is a set of vertices that is infeasible on its own, with those
	// nearest to the trouble first.
	core []digraph.Vertex
}

func (v verdict) undecided() bool { return v.mapping == nil && v.core == nil }

// A piece is a component that is left for the SAT solver.
type piece struct {
	vertices []digraph.Vertex // as the whole problem numbers them
	narrowed *problem.Problem // on those vertices; feasible if and only if the component is
	troubled []digraph.Vertex // of narrowed: where the search met its last dead ends
}

// decide is undecided only where the solver gives up.
func (d *decider) decide(ctx context.Context, p *problem.Problem) (verdict, error) {
	found, open, err := d.screen(ctx, p)
	if err != nil {
		return verdict{}, err
	}
	for _, piece := range open {
		part, err := d.solve(ctx, piece)
		if err != nil || part.mapping == nil {
			return part, err
		}
		place(found.mapping, piece.vertices, part.mapping)
	}
	return found, nil
}

// screen does all that needs no SAT solver. It returns a core, or else a
// mapping that holds outside the open pieces, which come smallest first.
func (d *decider) screen(ctx context.Context, p *problem.Problem) (found verdict, open []piece, err error) {
	s := newSearch(p.Clone(), &d.work)
	if core, err := s.makeConsistent(ctx); core != nil || err != nil {
		return verdict{core: core}, nil, err
	}
	var stubborn [][]digraph.Vertex
	for _, component := range p.Input.Components() {
		switch result, err := s.run(ctx, component, firstWaste, 0); {
		case err != nil:
			return verdict{}, nil, err
		case result == refuted:
			return verdict{core: s.involved}, nil, nil
		case result == abandoned:
			stubborn = append(stubborn, component)
		}
	}
	found.mapping = s.mapping()
	slices.SortStableFunc(stubborn, func(a, b []digraph.Vertex) int { return len(a) - len(b) })
	for _, component := range stubborn {
		if err := ctx.Err(); err != nil {
			return verdict{}, nil, err
		}
		next := piece{vertices: component, narrowed: p.Induced(component)}
		switch part, err := d.retry(ctx, &next); {
		case err != nil || part.core != nil:
			return part, nil, err
		case part.mapping != nil:
			place(found.mapping, component, part.mapping)
		default:
			open = append(open, next)
		}
	}
	return found, open, nil
}

// retry narrows a piece by its symmetries, and searches it for longer.
func (d *decider) retry(ctx context.Context, piece *piece) (verdict, error) {
	p := piece.narrowed
	if d.twins == nil {
		d.twins = twins(p.Target)
	}
	if err := breakSymmetry(ctx, p, d.twins); err != nil {
		return verdict{}, err
	}
	s := newSearch(p, &d.work)
	if core, err := s.makeConsistent(ctx); core != nil || err != nil {
		return verdict{core: renamed(core, piece.vertices)}, err
	}
	switch result, err := s.run(ctx, slices.Collect(p.Input.Vertices()), secondWaste, extraWaste); {
	case err != nil:
		return verdict{}, err
	case result == refuted:
		return verdict{core: renamed(s.involved, piece.vertices)}, nil
	case result == mapped:
		return verdict{mapping: s.mapping()}, nil
	}
	piece.troubled = s.troubled
	return verdict{}, nil
}

// solve hands a piece to the SAT solver. A mapping is one of the piece alone.
func (d *decider) solve(ctx context.Context, piece piece) (verdict, error) {
	encoding, err := Encode(ctx, piece.narrowed)
	if err != nil {
		return verdict{}, err
	}
	solution, err := encoding.Formula.Solve(ctx, d.solver)
	if err != nil {
		return verdict{}, err
	}
	_, clauses := encoding.Formula.Size()
	d.work += workPerSolve + clauses + workPerConflict*solution.Conflicts
	switch solution.Status {
	case sat.Satisfiable:
		return verdict{mapping: encoding.Mapping(solution)}, nil
	case sat.Unsatisfiable:
		return verdict{core: piece.outwards()}, nil
	case sat.Unknown:
	}
	return verdict{}, ctx.Err()
}

// outwards returns the piece's vertices by their distance from its trouble.
func (p piece) outwards() []digraph.Vertex {
	input := p.narrowed.Input
	order, seen := make([]digraph.Vertex, 0, input.Len()), make([]bool, input.Len())
	visit := func(vertices ...digraph.Vertex) {
		for _, v := range vertices {
			if !seen[v] {
				seen[v] = true
				order = append(order, v)
			}
		}
	}
	if visit(p.troubled...); len(order) == 0 {
		visit(0)
	}
	for next := 0; next < len(order); next++ {
		visit(input.Out(order[next])...)
		visit(input.In(order[next])...)
	}
	return renamed(order, p.vertices)
}

// renamed restates vertices of an induced problem as those of its parent. It
// keeps nil as nil.
func renamed(vertices, names []digraph.Vertex) []digraph.Vertex {
	out := slices.Clone(vertices)
	for i, v := range vertices {
		out[i] = names[v]
	}
	return out
}

// place copies the mapping of an induced problem into that of its parent.
func place(whole problem.Mapping, vertices []digraph.Vertex, part problem.Mapping) {
	for i, v := range vertices {
		whole[v] = part[i]
	}
}
