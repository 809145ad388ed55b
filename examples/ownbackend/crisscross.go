package main

import (
	"context"
	"math"

	"github.com/homlp/homlp/model"
)

// CrissCross solves LPs by the least-index criss-cross method, on a dense table.
// It is short, and slow. As it has no method Abilities, it is given only LPs.
type CrissCross struct{}

// Solve implements [model.Backend].
func (CrissCross) Solve(ctx context.Context, problem *model.Problem, _ model.Options) (*model.Solution, error) {
	d := newDictionary(problem)
	for ctx.Err() == nil {
		// A row is broken if its variable is negative; a column, if raising its
		// variable would lower the cost. The one with the least label is mended.
		row := least(d.basic, func(i int) bool { return d.rows[i][d.last] < -tolerance })
		column := least(d.nonbasic, func(j int) bool { return d.cost[j] < -tolerance })
		switch {
		case row < 0 && column < 0:
			return &model.Solution{Status: model.Optimal, Values: d.point()}, nil
		case column < 0 || row >= 0 && d.basic[row] < d.nonbasic[column]:
			if column = least(d.nonbasic, func(j int) bool { return d.rows[row][j] > tolerance }); column < 0 {
				return &model.Solution{Status: model.Infeasible}, nil
			}
		default:
			if row = least(d.basic, func(i int) bool { return d.rows[i][column] < -tolerance }); row < 0 {
				return &model.Solution{Status: model.InfeasibleOrUnbounded}, nil // the model settles which
			}
		}
		d.pivot(row, column)
	}
	return &model.Solution{Status: model.Interrupted, Bound: math.Inf(-1)}, nil
}

const tolerance = 1e-9

// least returns the position of the least label that qualifies, or -1.
func least(labels []int, qualifies func(position int) bool) int {
	best := -1
	for position, label := range labels {
		if qualifies(position) && (best < 0 || label < labels[best]) {
			best = position
		}
	}
	return best
}

// A dictionary gives the cost and each basic variable as a sum of the nonbasic
// ones and a constant. No variable may be negative: the problem's column j is
// variable 2j less variable 2j+1, and each finite bound has a slack.
type dictionary struct {
	rows            [][]float64
	cost            []float64
	last            int // the position of the constant
	basic, nonbasic []int
}

func newDictionary(problem *model.Problem) *dictionary {
	d := &dictionary{last: 2 * len(problem.Columns)}
	for j, column := range problem.Columns {
		d.cost = append(d.cost, column.Cost, -column.Cost)
		d.nonbasic = append(d.nonbasic, 2*j, 2*j+1)
		d.addSlacks([]model.Entry{{Column: j, Value: 1}}, column.Lower, column.Upper)
	}
	d.cost = append(d.cost, 0)
	for _, row := range problem.Rows {
		d.addSlacks(row.Entries, row.Lower, row.Upper)
	}
	return d
}

func (d *dictionary) addSlacks(entries []model.Entry, lower, upper float64) {
	add := func(sign, bound float64) {
		if math.IsInf(bound, 0) {
			return
		}
		row := make([]float64, d.last+1)
		for _, entry := range entries {
			row[2*entry.Column], row[2*entry.Column+1] = sign*entry.Value, -sign*entry.Value
		}
		row[d.last] = -sign * bound
		d.rows, d.basic = append(d.rows, row), append(d.basic, d.last+len(d.rows))
	}
	add(1, lower)
	add(-1, upper)
}

// pivot solves a row for a column's variable, and substitutes it in the rest.
func (d *dictionary) pivot(row, column int) {
	solved := d.rows[row]
	divisor := -solved[column]
	solved[column] = -1
	for j := range solved {
		solved[j] /= divisor
	}
	substitute := func(sum []float64) {
		if factor := sum[column]; factor != 0 {
			sum[column] = 0
			for j := range sum {
				sum[j] += factor * solved[j]
			}
		}
	}
	for i := range d.rows {
		if i != row {
			substitute(d.rows[i])
		}
	}
	substitute(d.cost)
	d.basic[row], d.nonbasic[column] = d.nonbasic[column], d.basic[row]
}

func (d *dictionary) point() []float64 {
	values := make([]float64, d.last/2)
	for i, label := range d.basic {
		if label < d.last {
			values[label/2] += d.rows[i][d.last] * float64(1-label%2*2)
		}
	}
	return values
}
