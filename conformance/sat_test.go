package conformance

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/homlp/homlp/backends/cdcl"
	"github.com/homlp/homlp/model/sat"
)

type solverFunc func(context.Context, *sat.Formula, []sat.Literal) (*sat.Solution, error)

func (f solverFunc) Solve(ctx context.Context, formula *sat.Formula, assumptions []sat.Literal) (*sat.Solution, error) {
	return f(ctx, formula, assumptions)
}

// misreads is the built-in solver on changed clauses and assumptions.
func misreads(change func(clauses []clause, assumptions []sat.Literal) ([]clause, []sat.Literal)) solverFunc {
	return func(ctx context.Context, formula *sat.Formula, assumptions []sat.Literal) (*sat.Solution, error) {
		vars, _ := formula.Size()
		clauses, assumptions := change(slices.Collect(formula.Clauses()), assumptions)
		return newFormula(vars, clauses).Solve(ctx, cdcl.Solver{}, assumptions...)
	}
}

// misreports is the built-in solver with a changed answer.
func misreports(status sat.Status, change func(*sat.Solution)) solverFunc {
	return func(ctx context.Context, formula *sat.Formula, assumptions []sat.Literal) (*sat.Solution, error) {
		solution, err := cdcl.Solver{}.Solve(ctx, formula, assumptions)
		if err == nil && solution.Status == status {
			change(solution)
		}
		return solution, err
	}
}

func TestBrokenSATSolversFail(t *testing.T) {
	var remembered atomic.Pointer[[]sat.Literal]
	for _, test := range []struct {
		fault, caughtBy string
		solver          sat.Solver
	}{
		{"drops a clause", "sat/homomorphisms/list", misreads(func(c []clause, a []sat.Literal) ([]clause, []sat.Literal) { return c[:len(c)-1], a })},
		{"drops a literal", "sat/pigeonhole", misreads(func(c []clause, a []sat.Literal) ([]clause, []sat.Literal) {
			for i := range c {
				c[i] = c[i][:min(len(c[i]), 3)]
			}
			return c, a
		})},
		{"ignores assumptions", "sat/assumptions", misreads(func(c []clause, _ []sat.Literal) ([]clause, []sat.Literal) { return c, nil })},
		{"keeps assumptions", "sat/assumptions/are-forgotten", misreads(func(c []clause, a []sat.Literal) ([]clause, []sat.Literal) {
			if last := remembered.Swap(&a); last != nil {
				c = append(c, *last)
			}
			return c, a
		})},
		{"blames no assumption", "sat/assumptions/fail", misreports(sat.Unsatisfiable, func(s *sat.Solution) { s.Failed = nil })},
		{"blames too few", "sat/seeded", misreports(sat.Unsatisfiable, func(s *sat.Solution) { s.Failed = s.Failed[:min(1, len(s.Failed))] })},
		{"shifts its values", "sat/units", misreports(sat.Satisfiable, func(s *sat.Solution) { s.Values = append(s.Values[1:], false) })},
		{"cuts its values short", "sat/many-variables", misreports(sat.Satisfiable, func(s *sat.Solution) { s.Values = s.Values[:min(len(s.Values), 1<<16)] })},
		{"finds nothing", "sat/homomorphisms/list", misreports(sat.Satisfiable, func(s *sat.Solution) { s.Status = sat.Unsatisfiable })},
		{"proves nothing", "sat/homomorphisms/find", misreports(sat.Unsatisfiable, func(s *sat.Solution) { s.Status = sat.Unknown })},
		{"takes a timeout for a proof", "sat/deadline", misreports(sat.Unknown, func(s *sat.Solution) { s.Status = sat.Unsatisfiable })},
		{"gives up early", "sat/pigeonhole", cdcl.Solver{MaxConflicts: 5}},
	} {
		t.Run(test.fault, func(t *testing.T) { mustFail(t, newSuite(Options{SAT: test.solver, Case: test.caughtBy})) })
	}
}
