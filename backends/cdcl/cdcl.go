package cdcl

import (
	"context"

	"github.com/homlp/homlp/model/sat"
)

// Solver is a [sat.Solver]. The zero value searches until it has an answer or
// the context ends.
type Solver struct {
	// MaxConflicts, if positive, makes a solve give up with the status Unknown
	// after that many conflicts. Unlike a deadline, it gives the same outcome
	// on every machine.
	MaxConflicts int
}

// Solve implements [sat.Solver].
func (solver Solver) Solve(ctx context.Context, formula *sat.Formula, assumptions []sat.Literal) (*sat.Solution, error) {
	if ctx.Err() != nil {
		return &sat.Solution{Status: sat.Unknown}, nil //nolint:nilerr // an ended context is a status
	}
	vars, _ := formula.Size()
	s := newSearch(vars, assumptions)
	if err := s.load(ctx, formula); err != nil {
		return nil, err
	}
	solution := &sat.Solution{Status: s.run(ctx, solver.MaxConflicts)}
	solution.Conflicts = s.conflicts
	switch solution.Status {
	case sat.Satisfiable:
		solution.Values = make([]bool, vars)
		for v := range variable(vars) {
			solution.Values[v] = s.values[v.positive()] == isTrue
		}
	case sat.Unsatisfiable:
		for _, l := range s.failed {
			solution.Failed = append(solution.Failed, l.external())
		}
	case sat.Unknown:
	}
	return solution, nil
}
