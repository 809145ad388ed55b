package model

import (
	"fmt"
	"math"
)

// Status says why a solve stopped. Whether there is a point is a separate
// fact: see [Solution.HasPoint].
type Status uint8

// The reasons to stop. The zero Status is none of them, so that a backend
// cannot claim a proof by omission.
const (
	// Optimal means that the point is proved best.
	Optimal Status = iota + 1
	// WithinGap means that the point is proved within Options.Gap of the best.
	WithinGap
	// Infeasible means that there is proved to be no point.
	Infeasible
	// Unbounded means that there are points, and no limit to how good they get.
	Unbounded
	// InfeasibleOrUnbounded is for a backend that cannot tell the two apart.
	// Model.Solve settles it with a second solve, and never returns it.
	InfeasibleOrUnbounded
	// Interrupted means that the context ended first.
	Interrupted
)

// String returns the status in lower-case words.
func (s Status) String() string {
	switch s {
	case Optimal:
		return "optimal"
	case WithinGap:
		return "within gap"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	case InfeasibleOrUnbounded:
		return "infeasible or unbounded"
	case Interrupted:
		return "interrupted"
	}
	return fmt.Sprintf("Status(%d)", uint8(s))
}

// A Solution is the outcome of a solve. From a [Backend] it speaks of the
// columns and rows of the [Problem]; from [Model.Solve], of the model's
// variables and constraints in order of creation, and in the model's own sense.
type Solution struct {
	Status Status
	// Native is the solver's own word for the outcome, for people to read.
	Native string
	// Values is the best feasible point found, or nil if there is none.
	Values []float64
	// Objective is the objective at Values. The model computes it, so a
	// backend may leave it out. It is NaN where there is no point.
	Objective float64
	// Bound is a value that no point can beat. A backend must set it for
	// WithinGap and Interrupted, to -Inf if it knows none.
	Bound float64
	// Duals holds, for each row, the rate at which the optimum changes as the
	// row's bounds rise. It is set for Optimal when Options.Duals asks.
	Duals []float64

	model *Model
}

// HasPoint reports whether the solve found a feasible point.
func (s *Solution) HasPoint() bool { return s.Values != nil }

// Value evaluates a variable or an expression at the point. It is NaN where
// there is no point, or for a variable that was not part of the solve.
func (s *Solution) Value(of Linear) float64 {
	if !s.HasPoint() {
		return math.NaN()
	}
	e := of.Expr()
	total := e.constant
	for _, t := range e.terms {
		if t.Var.model == nil || t.Var.model != s.model || t.Var.index >= len(s.Values) {
			return math.NaN()
		}
		total += t.Coefficient * s.Values[t.Var.index]
	}
	return total
}

// Dual returns the constraint's dual value. It is NaN where there are no
// duals, or for a constraint that was not part of the solve.
func (s *Solution) Dual(of Constraint) float64 {
	if of.model == nil || of.model != s.model || of.index >= len(s.Duals) {
		return math.NaN()
	}
	return s.Duals[of.index]
}
