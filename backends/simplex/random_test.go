package simplex_test

import (
	"math"
	"math/rand/v2"

	"github.com/homlp/homlp/model"
)

var inf = math.Inf(1)

// whole returns a whole number from low to high.
func whole(random *rand.Rand, low, high int) float64 { return float64(low + random.IntN(high-low+1)) }

// rangeAround returns bounds of any kind that hold x, and often touch it.
func rangeAround(random *rand.Rand, x float64) (lower, upper float64) {
	lower, upper = x-whole(random, 0, 2), x+whole(random, 0, 2)
	switch random.IntN(4) {
	case 0:
		lower = -inf
	case 1:
		upper = inf
	}
	return lower, upper
}

// randomLP returns a degenerate problem with small whole data. Its rows are laid
// around a point, except that each is moved off it with the chance astray.
func randomLP(random *rand.Rand, columns, rows int, astray float64) *model.Problem {
	p := &model.Problem{Columns: make([]model.Column, columns), Rows: make([]model.Row, rows)}
	point := make([]float64, columns)
	for j := range p.Columns {
		c := &p.Columns[j]
		point[j], c.Cost = whole(random, -2, 2), whole(random, -3, 3)
		if c.Lower, c.Upper = rangeAround(random, point[j]); random.IntN(8) == 0 {
			c.Lower, c.Upper = -inf, inf
		}
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		for length := 1 + random.IntN(6); len(row.Entries) == 0; {
			for j := range columns {
				if value := whole(random, -3, 3); value != 0 && random.IntN(columns) < length {
					row.Entries = append(row.Entries, model.Entry{Column: j, Value: value})
				}
			}
		}
		centre := activity(*row, point)
		if random.Float64() < astray {
			centre += whole(random, -5, 5)
		}
		row.Lower, row.Upper = rangeAround(random, centre)
	}
	return p
}

// rescale changes the unit of each row and column by up to the given power of 10.
func rescale(random *rand.Rand, p *model.Problem, power float64) {
	units := make([]float64, len(p.Columns))
	for j := range p.Columns {
		c, unit := &p.Columns[j], math.Pow(10, power*(2*random.Float64()-1))
		units[j], c.Cost, c.Lower, c.Upper = unit, c.Cost*unit, c.Lower/unit, c.Upper/unit
	}
	for i := range p.Rows {
		row, unit := &p.Rows[i], math.Pow(10, power*(2*random.Float64()-1))
		row.Lower, row.Upper = row.Lower*unit, row.Upper*unit
		for k, e := range row.Entries {
			row.Entries[k].Value *= unit * units[e.Column]
		}
	}
}

func activity(row model.Row, x []float64) float64 {
	sum := 0.0
	for _, e := range row.Entries {
		sum += e.Value * x[e.Column]
	}
	return sum
}

func cost(p *model.Problem, x []float64) float64 {
	sum := 0.0
	for j, c := range p.Columns {
		sum += c.Cost * x[j]
	}
	return sum
}

func feasible(p *model.Problem, x []float64) bool {
	const tolerance = 1e-6
	for j, c := range p.Columns {
		if !(x[j] >= c.Lower-tolerance && x[j] <= c.Upper+tolerance) || c.Integer && x[j] != math.Round(x[j]) {
			return false
		}
	}
	for _, row := range p.Rows {
		if sum := activity(row, x); sum < row.Lower-tolerance || sum > row.Upper+tolerance {
			return false
		}
	}
	return true
}

func near(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(1, min(math.Abs(a), math.Abs(b)))
}
