package native

import (
	"errors"
	"math"
	"slices"

	"github.com/homlp/homlp/model"
)

// The tolerances of [model.Model.Solve].
const (
	feasibility = 1e-6
	integrality = 1e-5
)

// roundoff is the share of its largest term by which a sum may be miscomputed.
const roundoff = 1e-14

// Offer keeps a copy of the point if it is feasible and no dearer than the best
// so far. It reports whether the point is feasible, which nil is not.
func (job *Job) Offer(point []float64) bool {
	point = job.rounded(point)
	if point == nil || !job.satisfies(point) {
		return false
	}
	cost := job.Objective(point)
	job.mutex.Lock()
	defer job.mutex.Unlock()
	if cost <= job.cost {
		job.point, job.cost = point, cost
	}
	return true
}

// Raise records that no point costs less than the bound.
func (job *Job) Raise(bound float64) {
	job.mutex.Lock()
	defer job.mutex.Unlock()
	if bound > job.bound {
		job.bound = bound
	}
}

// Best returns the best point so far and its cost, or nil and +Inf.
func (job *Job) Best() (point []float64, cost float64) {
	job.mutex.Lock()
	defer job.mutex.Unlock()
	return job.point, job.cost
}

// WithinGap reports whether a gap was asked for, and a point of this cost
// reaches it.
func (job *Job) WithinGap(cost float64) bool {
	job.mutex.Lock()
	defer job.mutex.Unlock()
	return job.Gap > 0 && !math.IsInf(cost-job.bound, 0) &&
		cost-job.bound <= job.Gap*max(math.Abs(cost), math.Abs(job.bound))
}

// rounded returns a copy of the point with its integers made whole, or nil if
// one is too far from that.
func (job *Job) rounded(point []float64) []float64 {
	if len(point) != len(job.Cost) {
		return nil
	}
	whole := slices.Clone(point)
	for _, j := range job.Integers {
		if whole[j] = math.Round(point[j]); math.Abs(whole[j]-point[j]) > integrality {
			return nil
		}
	}
	return whole
}

// satisfies reports whether a rounded point keeps the bounds and the rows.
//
// The tolerance grows with the numbers involved, and from a million it would
// let a whole unit pass. So a sum that can only be whole gets none of that
// growth, but for roundoff.
func (job *Job) satisfies(point []float64) bool {
	sums, largest := make([]float64, len(job.RowLower)), make([]float64, len(job.RowLower))
	fractional := make([]bool, len(job.RowLower)) // the sum can be
	for j, x := range point {
		integer := job.isInteger(j)
		if math.IsInf(x, 0) || !within(x, job.Lower[j], job.Upper[j], slack(math.Abs(x), !integer)) {
			return false
		}
		rows, coefficients := job.Column(j)
		for k, i := range rows {
			coefficient := coefficients[k] * job.rowUnits[i]
			term := coefficient * x
			sums[i] += term
			largest[i] = max(largest[i], math.Abs(term))
			fractional[i] = fractional[i] || !integer || coefficient != math.Trunc(coefficient)
		}
	}
	for i, sum := range sums {
		if !within(sum, job.RowLower[i]*job.rowUnits[i], job.RowUpper[i]*job.rowUnits[i], slack(largest[i], fractional[i])) {
			return false
		}
	}
	return true
}

// slack returns how far a sum may miss its bounds, given its largest term.
func slack(largest float64, fractional bool) float64 {
	if fractional {
		return feasibility * max(1, largest)
	}
	return max(feasibility, roundoff*largest)
}

func within(x, lower, upper, slack float64) bool { return lower-slack <= x && x <= upper+slack }

// IsWhole reports whether a number is whole but for roundoff.
func IsWhole(x float64) bool { return math.Abs(x-math.Round(x)) <= 1e-10 }

// Accept offers the point that a proof is about, which has to be feasible.
func (job *Job) Accept(solution *model.Solution) error {
	if !job.Offer(solution.Values) {
		return errors.New("its optimum breaks a constraint, as the numbers are too large for its tolerances; scale the model, or try the backend simplex")
	}
	return nil
}
