package cbc

import (
	"context"
	"fmt"
	"strconv"
	"sync"

	"github.com/homlp/homlp/backends/internal/library"
	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// turn serialises the searches: CBC reads its parameters through globals.
var turn = native.NewTurn()

// A search is one call of Cbc_solve.
type search struct {
	*api
	ctx context.Context
	job *native.Job
	m   cbcModel
	cut bool // nodes were cut off to end the search, which voids its proofs
}

var (
	searches library.Handles[*search]

	// cutCallback stands in for the interrupt that the C API lacks: after a
	// cancel it makes each node infeasible, and the tree soon runs out.
	cutCallback = sync.OnceValue(func() uintptr {
		return library.NewCallback(func(_, cuts, handle uintptr) uintptr {
			if s := searches.Get(handle); s.ctx.Err() == context.Canceled {
				s.cut = true
				s.AddRowCut(cuts, 1, []int32{0}, []float64{1}, 'G', 1e15)
				s.AddRowCut(cuts, 1, []int32{0}, []float64{1}, 'L', -1e15)
			}
			return 0
		})
	})
)

func (c *api) search(ctx context.Context, job *native.Job) (*model.Solution, error) {
	if !turn.Take(ctx) {
		return native.Interrupted("waiting for its turn"), nil
	}
	defer turn.Release()
	s := &search{api: c, ctx: ctx, job: job, m: c.NewModel()}
	defer c.DeleteModel(s.m)
	handle := searches.Add(s)
	defer searches.Remove(handle)

	c.SetLogLevel(s.m, 0)
	write(c.LoadProblem, s.m, job)
	// An assertion in Clp aborts the process on a problem of at most two rows and
	// two columns.
	for range 3 - len(job.Cost) {
		c.AddColumn(s.m, "spare", 0, 0, 0, false, 0, nil, nil)
	}
	for _, j := range job.Integers {
		c.SetInteger(s.m, j)
	}
	c.AddCutCallback(s.m, cutCallback(), "cancel", handle)
	s.setParameters()
	restore := keepInterruptHandler()
	c.Solve(s.m)
	restore()
	return s.read()
}

func (s *search) setParameters() {
	set := func(name string, value float64) { s.SetParameter(s.m, name, strconv.FormatFloat(value, 'g', -1, 64)) }
	set("log", 0)
	set("slog", 0)
	set("integerTolerance", 1e-9)
	set("allowableGap", 0)
	set("ratioGap", s.job.Gap)
	set("increment", max(0.99*s.job.Step(), 1e-9))
	// On small random models, preprocessing and the cuts that divide coefficients
	// each lose the optimum about once in a thousand.
	s.SetParameter(s.m, "preprocess", "off")
	s.SetParameter(s.m, "cuts", "off")
	s.SetParameter(s.m, "cliqueCuts", "ifmove")
	s.SetParameter(s.m, "zeroHalfCuts", "ifmove")
	if limit, ok := native.TimeLimit(s.ctx); ok {
		s.SetParameter(s.m, "timeMode", "elapsed")
		set("seconds", min(limit.Seconds(), 1e8))
	}
}

func (s *search) read() (*model.Solution, error) {
	status, why := s.Status(s.m), s.SecondaryStatus(s.m)
	solution := &model.Solution{Native: why.String(), Values: read(s.BestSolution(s.m), len(s.job.Cost))}
	s.job.Offer(solution.Values)
	ended := native.Ended(s.ctx)
	switch {
	case s.cut:
		return native.Interrupted("cut short"), nil
	case status == searchStopped && why == onTime:
		s.job.Raise(s.BestPossible(s.m))
		solution.Status = model.Interrupted
	case ended: // preprocessing that runs out of time says infeasible
		solution.Status = model.Interrupted
	case status != searchFinished:
		return nil, fmt.Errorf("its search ended with %q, %q", status, why)
	case why == onGap && s.job.Gap > 0:
		s.job.Raise(s.BestPossible(s.m))
		solution.Status = model.WithinGap
	case (why == completed || why == onGap) && solution.HasPoint():
		solution.Status = model.Optimal
	case why == completed || why == relaxationInfeasible:
		solution.Status = model.Infeasible
	default:
		return nil, fmt.Errorf("its search ended with %q, %q", status, why)
	}
	return solution, nil
}
