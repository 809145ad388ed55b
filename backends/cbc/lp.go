package cbc

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// solve gives the LP to Clp itself, and only then searches. Through CBC an LP
// has no duals and no time limit, and unbounded passes for infeasible.
func (c *api) solve(ctx context.Context, job *native.Job) (*model.Solution, error) {
	solution, err := c.solveLP(ctx, job)
	if err != nil || solution.Status != model.Optimal || len(job.Integers) == 0 {
		return solution, err
	}
	job.Raise(job.Objective(solution.Values))
	fractional := func(j int32) bool { return !native.IsWhole(solution.Values[j]) }
	if !slices.ContainsFunc(job.Integers, fractional) && job.Offer(solution.Values) {
		return solution, nil
	}
	return c.search(ctx, job)
}

func (c *api) solveLP(ctx context.Context, job *native.Job) (*model.Solution, error) {
	m := c.ClpNewModel()
	defer c.ClpDeleteModel(m)
	c.ClpSetLogLevel(m, 0)
	write(c.ClpLoadProblem, m, job)
	c.ClpSetPerturbation(m, perturbAlways)
	if job.Large {
		c.ClpSetPrimalTolerance(m, 1e-10)
	}

	// Clp's own handler for Ctrl-C stops it this way. The limit is set again and
	// again, since Clp saves and restores it between phases.
	defer repeat(ctx.Done(), func() { c.ClpSetMaximumIterations(m, 0) })()
	status := c.runSimplex(m, job)
	solution := &model.Solution{Native: status.String()}
	switch status {
	case lpOptimal:
		solution.Status, solution.Values = model.Optimal, read(c.ClpColSolution(m), len(job.Cost))
		if job.Duals {
			solution.Duals = read(c.ClpRowPrice(m), len(job.RowLower))
		}
	case lpPrimalInfeasible:
		solution.Status = model.Infeasible
	case lpDualInfeasible:
		solution.Status = model.InfeasibleOrUnbounded
	case lpUnknown, lpStoppedOnLimit, lpStoppedOnErrors, lpStoppedByEvent:
	}
	switch {
	case ctx.Err() != nil: // a phase that was cut short may leave any status
		return native.Interrupted(solution.Native), nil
	case solution.Status == 0:
		return nil, fmt.Errorf("its simplex method ended with %q", status)
	}
	return solution, nil
}

// runSimplex takes the dual simplex method at its word only for a clean optimum.
// It calls some unbounded problems infeasible, and some points optimal that are
// so only when scaled.
func (c *api) runSimplex(m clpModel, job *native.Job) lpStatus {
	c.ClpDual(m, 0)
	if status := c.ClpStatus(m); status == lpPrimalInfeasible || status == lpDualInfeasible {
		write(c.ClpLoadProblem, m, job) // forgets the basis
		c.ClpSetCosts(m, make([]float64, len(job.Cost)))
		c.ClpPrimal(m, 0)
		if status := c.ClpStatus(m); status != lpOptimal {
			return status
		}
		c.ClpSetCosts(m, job.Cost)
		c.ClpPrimal(m, 0)
	}
	if c.ClpStatus(m) == lpOptimal && c.ClpSecondaryStatus(m) != 0 {
		c.ClpScaling(m, 0)
		c.ClpPrimal(m, 0)
	}
	return c.ClpStatus(m)
}

// repeat calls the action every few milliseconds, from when begin is closed
// until stop returns.
func repeat(begin <-chan struct{}, action func()) (stop func()) {
	quit := make(chan struct{})
	go func() {
		select {
		case <-begin:
		case <-quit:
			return
		}
		for tick := time.Tick(2 * time.Millisecond); ; {
			action()
			select {
			case <-tick:
			case <-quit:
				return
			}
		}
	}()
	return func() { quit <- struct{}{} }
}
