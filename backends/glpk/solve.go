package glpk

import (
	"fmt"
	"math"
	"sync"

	"github.com/homlp/homlp/backends/internal/library"
	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// run solves the LP, and then searches. It leaves out GLPK's presolvers, which
// hide the LP's status and the columns that the callback needs.
func (s *session) run(handle uintptr) (*model.Solution, error) {
	s.write()
	solution, err := s.solveLP()
	if err != nil || solution.Status != model.Optimal || len(s.job.Integers) == 0 {
		return solution, err
	}
	s.job.Raise(s.GetObjVal(s.p))
	return s.search(handle)
}

func (s *session) write() {
	job := s.job
	s.p = s.CreateProb()
	s.AddRows(s.p, int32(len(job.RowLower)))
	for i, lower := range job.RowLower {
		s.SetRowBnds(s.p, int32(i+1), boundsKind(lower, job.RowUpper[i]), lower, job.RowUpper[i])
	}
	s.AddCols(s.p, int32(len(job.Cost)))
	rows, values := []int32{0}, []float64{0}
	for j, cost := range job.Cost {
		column := int32(j + 1)
		s.SetColBnds(s.p, column, boundsKind(job.Lower[j], job.Upper[j]), job.Lower[j], job.Upper[j])
		s.SetObjCoef(s.p, column, cost)
		entries, coefficients := job.Column(j)
		rows, values = rows[:1], append(values[:1], coefficients...)
		for _, i := range entries {
			rows = append(rows, i+1)
		}
		s.SetMatCol(s.p, column, int32(len(entries)), rows, values)
	}
	for _, j := range job.Integers {
		s.SetColKind(s.p, j+1, kindInteger)
	}
}

func boundsKind(lower, upper float64) int32 {
	switch noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1); {
	case noLower && noUpper:
		return boundsFree
	case noUpper:
		return boundsLower
	case noLower:
		return boundsUpper
	case lower == upper:
		return boundsFixed
	}
	return boundsDouble
}

func (s *session) solveLP() (*model.Solution, error) {
	s.ScaleProb(s.p, scaleGeometric|scaleEquilibrate|scalePower2|scaleSkip)
	var parameters smcp
	s.InitSmcp(&parameters)
	parameters.meth, parameters.rTest = methodDualThenPrimal, ratioLongStep
	// Each line of progress is a chance for the terminal hook to stop the solve.
	parameters.msgLev, parameters.outFrq = messagesOn, 10
	s.inSimplex = true
	r := s.Simplex(s.p, &parameters)
	s.inSimplex = false
	if r != finished {
		return nil, fmt.Errorf("its simplex method failed with %v", r)
	}

	outcome := s.GetStatus(s.p)
	solution := &model.Solution{Native: outcome.String()}
	switch outcome {
	case optimal:
		solution.Status, solution.Values = model.Optimal, s.gather(s.GetColPrim, len(s.job.Cost))
		if s.job.Duals {
			solution.Duals = s.gather(s.GetRowDual, len(s.job.RowLower))
		}
		return solution, nil
	case noFeasible:
		solution.Status = model.Infeasible
		return solution, nil
	case unbounded:
		solution.Status = s.job.Unbounded()
		return solution, nil
	case infeasible, feasible, undefined:
		if s.GetDualStat(s.p) == noFeasible {
			solution.Status = model.InfeasibleOrUnbounded
			return solution, nil
		}
	}
	return nil, fmt.Errorf("its simplex method ended with %v", outcome)
}

// gather reads a number for each row or each column.
func (s *session) gather(get func(prob, int32) float64, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		values[i] = get(s.p, int32(i+1))
	}
	return values
}

var searchCallback = sync.OnceValue(func() uintptr {
	return library.NewCallback(func(t tree, handle uintptr) uintptr {
		sessions.Get(handle).visit(t)
		return 0
	})
})

func (s *session) search(handle uintptr) (*model.Solution, error) {
	var parameters iocp
	s.InitIocp(&parameters)
	parameters.msgLev = messagesOff
	parameters.tolInt, parameters.tolObj = 1e-9, 1e-13
	parameters.cbFunc, parameters.cbInfo = searchCallback(), handle
	if limit, ok := native.TimeLimit(s.ctx); ok { // reaches inside the LP of a node
		parameters.tmLim = int32(min(limit.Milliseconds(), math.MaxInt32))
	}
	s.seen = math.Inf(1)
	r := s.Intopt(s.p, &parameters)
	s.offerPoint()

	outcome := s.MIPStatus(s.p)
	switch {
	case r == finished && outcome == optimal:
		return &model.Solution{Status: model.Optimal, Native: outcome.String(), Values: s.gather(s.MIPColVal, len(s.job.Cost))}, nil
	case r == finished && outcome == noFeasible:
		return &model.Solution{Status: model.Infeasible, Native: outcome.String()}, nil
	case r == finished:
		return nil, fmt.Errorf("its search ended with %v", outcome)
	}
	return s.job.Stopped(s.ctx, r.String())
}

// visit is called several times at each node of the search.
func (s *session) visit(t tree) {
	switch reason := s.IosReason(t); {
	case reason == reasonHeuristic && s.job.Start != nil && !s.started:
		s.started = true
		s.IosHeurSol(t, append([]float64{0}, s.job.Start...))
	case reason == reasonSelect:
		s.offerPoint()
		if node := s.IosBestNode(t); node != 0 {
			if bound := s.IosNodeBound(t, node); bound > -math.MaxFloat64 {
				s.job.Raise(min(bound, s.seen))
			}
		}
	}
	if _, cost := s.job.Best(); s.ctx.Err() != nil || s.job.WithinGap(cost) {
		s.IosTerminate(t)
	}
}

// offerPoint hands the job the search's best point, if it is new.
func (s *session) offerPoint() {
	if outcome := s.MIPStatus(s.p); outcome != feasible && outcome != optimal {
		return
	}
	if cost := s.MIPObjVal(s.p); cost < s.seen {
		s.seen = cost
		s.job.Offer(s.gather(s.MIPColVal, len(s.job.Cost)))
	}
}
