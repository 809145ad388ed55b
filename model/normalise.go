package model

import (
	"math"
	"slices"
)

// roundoff is how far a bound may miss a whole number, or an empty row its
// bounds, through the arithmetic that built it: 0.1*30 is an upper bound of 3.
const roundoff = 1e-9

// normalised is a model turned into a Problem, with the way back.
type normalised struct {
	problem    *Problem
	constraint []int // for each row of the problem, its position in the model
}

// normalise returns a fresh Problem with every guarantee but that of having a
// row, or false if bounds alone show the model to be infeasible. Nothing that a
// backend does to the numbers in it can reach the model.
func (m *Model) normalise(relax bool) (normalised, bool) {
	columns, ok := m.normaliseColumns(relax)
	if !ok {
		return normalised{}, false
	}
	size := 0
	for i := range m.rows {
		size += len(m.rows[i].Entries)
	}
	entries := make([]Entry, 0, size)
	n := normalised{problem: &Problem{Columns: columns, Rows: make([]Row, 0, len(m.rows))}}
	for i, row := range m.rows {
		switch {
		case len(row.Entries) == 0:
			if row.Lower > roundoff || row.Upper < -roundoff {
				return normalised{}, false
			}
		case crossed(row.Lower, row.Upper):
			return normalised{}, false
		case finite(row.Lower) || finite(row.Upper):
			start := len(entries)
			entries = append(entries, row.Entries...)
			row.Entries = slices.Clip(entries[start:])
			n.problem.Rows = append(n.problem.Rows, row)
			n.constraint = append(n.constraint, i)
		}
	}
	return n, true
}

func (m *Model) normaliseColumns(relax bool) ([]Column, bool) {
	columns := append(make([]Column, 0, len(m.columns)+1), m.columns...)
	for i := range columns {
		c := &columns[i]
		c.Integer = c.Integer && !relax
		if c.Integer {
			// Adding 0 turns -0 into 0.
			c.Lower, c.Upper = math.Ceil(c.Lower-roundoff)+0, math.Floor(c.Upper+roundoff)
		}
		if crossed(c.Lower, c.Upper) {
			return nil, false
		}
	}
	for _, entry := range m.objective {
		columns[entry.Column].Cost = m.sign() * entry.Value
	}
	if m.constant != 0 {
		columns = append(columns, Column{Label: Label{Name: "constant"}, Lower: 1, Upper: 1, Cost: m.sign() * m.constant})
	}
	return columns, true
}

// sign is the factor between the model's objective and the problem's.
func (m *Model) sign() float64 {
	if m.sense == Maximize {
		return -1
	}
	return 1
}

// crossed reports whether no real number lies within the bounds.
func crossed(lower, upper float64) bool {
	return lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1)
}

// solveWithoutRows puts each column at its cheapest bound.
func solveWithoutRows(columns []Column) *Solution {
	values := make([]float64, len(columns))
	for i, c := range columns {
		switch {
		case c.Cost > 0:
			values[i] = c.Lower
		case c.Cost < 0:
			values[i] = c.Upper
		default:
			values[i] = min(max(0, c.Lower), c.Upper)
		}
		if !finite(values[i]) {
			return &Solution{Status: Unbounded, Native: settledByModel}
		}
	}
	return &Solution{Status: Optimal, Native: settledByModel, Values: values}
}
