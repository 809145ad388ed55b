package model

import (
	"fmt"
	"math"
	"slices"
)

const (
	// feasibility is how far a point may break a bound or a row, as a share of
	// the largest number involved, or of 1 if that is larger.
	feasibility = 1e-6
	// integrality is how far an integer's value may lie from a whole number.
	integrality = 1e-5
)

// checkPoint returns a copy of the point with its integers made whole and its
// values inside their bounds, or the first thing that the point breaks.
func (m *Model) checkPoint(values []float64, relax bool) ([]float64, error) {
	point := slices.Clone(values)
	for i, c := range m.columns.all() {
		x := point[i]
		if !finite(x) || outside(x, c.Lower, c.Upper, math.Abs(x)) {
			return nil, fmt.Errorf("%q is %v, outside its bounds %v and %v", c.Label, x, c.Lower, c.Upper)
		}
		if c.Integer && !relax {
			point[i] = math.Round(x) + 0
			if math.Abs(x-point[i]) > integrality {
				return nil, fmt.Errorf("the integer %q is %v", c.Label, x)
			}
		}
	}
	for _, row := range m.rows.all() {
		if sum, largest := activity(row.Entries, point); outside(sum, row.Lower, row.Upper, largest) {
			return nil, fmt.Errorf("the constraint %q comes to %v, outside its bounds %v and %v", row.Label, sum, row.Lower, row.Upper)
		}
	}
	for i, c := range m.columns.all() {
		if !c.Integer || relax {
			point[i] = min(max(point[i], c.Lower), c.Upper) + 0
		}
	}
	return point, nil
}

// activity returns the sum of the entries at a point, and the magnitude of its
// largest term.
func activity(entries []Entry, point []float64) (sum, largest float64) {
	for _, entry := range entries {
		term := entry.Value * point[entry.Column]
		sum += term
		largest = max(largest, math.Abs(term))
	}
	return sum, largest
}

func outside(x, lower, upper, scale float64) bool {
	slack := feasibility * max(1, scale)
	return math.IsNaN(x) || x < lower-slack || x > upper+slack
}
