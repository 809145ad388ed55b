package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/homlp/homlp/backends/simplex/internal/branch"
	"github.com/homlp/homlp/backends/simplex/internal/lp"
	"github.com/homlp/homlp/backends/simplex/internal/poll"
	"github.com/homlp/homlp/backends/simplex/internal/presolve"
	"github.com/homlp/homlp/backends/simplex/internal/sparse"
	"github.com/homlp/homlp/model"
)

// Backend is the built-in [model.Backend]. The zero value is ready for use, by
// any number of goroutines.
type Backend struct{}

var _ model.Able = Backend{}

// Abilities declares all of them.
func (Backend) Abilities() model.Abilities {
	return model.Abilities{Integers: true, Duals: true, Start: true, Interrupt: true}
}

// Solve implements [model.Backend]. It says InfeasibleOrUnbounded only of a
// problem with integers whose LP is unbounded.
func (Backend) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	solution := &model.Solution{Values: slices.Clone(options.Start), Bound: math.Inf(-1)}
	p, err := convert(ctx, problem)
	switch {
	case err != nil:
	case problem.HasIntegers():
		err = solveIntegers(ctx, p, options.Gap, solution)
	case options.Duals:
		err = solveLP(ctx, p, solution)
	default:
		err = solveReducedLP(ctx, p, solution)
	}
	if err != nil {
		if ctx.Err() == nil {
			return nil, fmt.Errorf("simplex: %w", err)
		}
		solution.Status = model.Interrupted
	}
	if !options.Duals {
		solution.Duals = nil
	}
	solution.Objective = math.NaN()
	if solution.HasPoint() {
		solution.Objective = objective(problem, solution.Values)
		solution.Bound = min(solution.Bound, solution.Objective)
	}
	solution.Native = solution.Status.String()
	return solution, nil
}

func convert(ctx context.Context, problem *model.Problem) (*lp.Problem, error) {
	n, m, entries := len(problem.Columns), len(problem.Rows), 0
	p := &lp.Problem{Cost: make([]float64, n), Bounds: make([]lp.Range, n), Integer: make([]bool, n), Sides: make([]lp.Range, m)}
	for j := 0; j < n && !poll.Ended(ctx, j); j++ {
		c := &problem.Columns[j]
		p.Cost[j], p.Bounds[j], p.Integer[j] = c.Cost, lp.Range{Lower: c.Lower, Upper: c.Upper}, c.Integer
	}
	for i := 0; i < m && !poll.Ended(ctx, i); i++ {
		entries += len(problem.Rows[i].Entries)
	}
	p.Rows = sparse.NewMatrix(m, entries)
	for i := 0; i < m && !poll.Ended(ctx, i); i++ {
		row := &problem.Rows[i]
		p.Sides[i] = lp.Range{Lower: row.Lower, Upper: row.Upper}
		for _, e := range row.Entries {
			p.Rows.Push(e.Column, e.Value)
		}
		p.Rows.Append()
	}
	return p, ctx.Err()
}

func objective(problem *model.Problem, x []float64) float64 {
	var sum sparse.Sum
	for j := range problem.Columns {
		sum.Add(problem.Columns[j].Cost, x[j])
	}
	return sum.Value()
}

// solveLP solves an LP as it stands. After an error, the solution has a bound.
func solveLP(ctx context.Context, p *lp.Problem, solution *model.Solution) error {
	solution.Bound = p.BoxBound()
	solver, err := lp.New(ctx, p)
	if err != nil {
		return err
	}
	status, err := solver.Solve(ctx, lp.Unlimited())
	switch {
	case err != nil:
		solution.Bound = max(solution.Bound, solver.Bound())
		return err
	case status == lp.Optimal:
		x := solver.Values(nil)
		*solution = model.Solution{Status: model.Optimal, Values: x, Bound: p.Objective(x), Duals: solver.Duals()}
	case status == lp.Unbounded:
		*solution = model.Solution{Status: model.Unbounded, Bound: math.Inf(-1)}
	default:
		*solution = model.Solution{Status: model.Infeasible, Bound: math.Inf(1)}
	}
	return nil
}

// solveReducedLP solves an LP after presolve, and so without duals.
func solveReducedLP(ctx context.Context, p *lp.Problem, solution *model.Solution) error {
	const fewRows, feasibility = 30, 1e-7
	if len(p.Sides) <= fewRows {
		return solveLP(ctx, p, solution)
	}
	solution.Bound = p.BoxBound()
	reduction, err := presolve.Reduce(ctx, p)
	reduced := model.Solution{Status: model.Infeasible, Bound: math.Inf(1)}
	switch {
	case err == nil:
		err = solveLP(ctx, reduction.Problem, &reduced)
		solution.Bound = max(solution.Bound, reduced.Bound)
	case errors.Is(err, presolve.ErrInfeasible):
		err = nil
	}
	if reduced.Status == model.Optimal {
		reduced.Values = reduction.Lift(reduced.Values)
		if !p.Satisfies(context.WithoutCancel(ctx), reduced.Values, feasibility) {
			err = lp.ErrNumerical
		}
	}
	if errors.Is(err, lp.ErrNumerical) {
		return solveLP(ctx, p, solution)
	}
	if err == nil {
		*solution = reduced
	}
	return err
}

// solveIntegers improves on the solution's point, if it has one.
func solveIntegers(ctx context.Context, p *lp.Problem, gap float64, solution *model.Solution) error {
	known, box := math.Inf(1), p.BoxBound()
	if solution.HasPoint() {
		known = p.Objective(solution.Values)
	}
	result, err := branch.Solve(ctx, p, known, gap)
	if result.Point != nil {
		solution.Values = result.Point
	}
	solution.Bound = max(box, result.Bound)
	switch {
	case errors.Is(err, branch.ErrUnbounded):
		*solution = model.Solution{Status: model.InfeasibleOrUnbounded, Bound: math.Inf(-1)}
	case err != nil:
		return err
	case !solution.HasPoint():
		solution.Status = model.Infeasible
	case math.IsInf(result.Bound, 1):
		solution.Status = model.Optimal
	default:
		solution.Status = model.WithinGap
	}
	return nil
}
