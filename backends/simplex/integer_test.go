package simplex_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/homlp/homlp/model"
)

// randomMILP returns a problem whose first columns are integers with few values.
func randomMILP(random *rand.Rand, integers, reals int) *model.Problem {
	p := randomLP(random, integers+reals, 1+random.IntN(integers+reals), 0.1)
	for j := range p.Columns {
		c := &p.Columns[j]
		c.Lower, c.Upper, c.Integer = max(c.Lower, -2), min(c.Upper, 2), j < integers
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		for k := range row.Entries {
			row.Entries[k].Value += whole(random, -1, 1) / 4 * float64(i%2)
		}
	}
	return p
}

// enumerate calls visit with the LP that each setting of the integers leaves.
func enumerate(p *model.Problem, visit func(*model.Problem)) {
	j := slices.IndexFunc(p.Columns, func(c model.Column) bool { return c.Integer })
	if j < 0 {
		visit(p)
		return
	}
	c := p.Columns[j]
	for x := c.Lower; x <= c.Upper; x++ {
		p.Columns[j] = model.Column{Lower: x, Upper: x, Cost: c.Cost}
		enumerate(p, visit)
	}
	p.Columns[j] = c
}

// bruteForce returns the optimum, or +Inf, and the dearest of the points it met.
func bruteForce(t *testing.T, p *model.Problem) (optimum float64, worst []float64) {
	t.Helper()
	optimum = inf
	pure := !slices.ContainsFunc(p.Columns, func(c model.Column) bool { return !c.Integer })
	x := make([]float64, len(p.Columns))
	enumerate(p, func(rest *model.Problem) {
		for j, c := range rest.Columns {
			x[j] = c.Lower
		}
		if !pure {
			copy(x, solve(t, rest, model.Options{Duals: true}).Values)
		}
		if feasible(rest, x) {
			optimum = min(optimum, cost(p, x))
			if worst == nil || cost(p, x) > cost(p, worst) {
				worst = slices.Clone(x)
			}
		}
	})
	return optimum, worst
}

func checkOptimum(t *testing.T, seed uint64, p *model.Problem, options model.Options, want, tolerance float64) {
	t.Helper()
	got := solve(t, p, options)
	switch {
	case math.IsInf(want, 1) && got.Status == model.Infeasible:
	case got.Status == model.Optimal && math.Abs(cost(p, got.Values)-want) <= tolerance:
	default:
		t.Fatalf("seed %d: got %v at %v, want %v", seed, got.Status, got.Objective, want)
	}
}

func TestRandomMILPsMatchBruteForce(t *testing.T) {
	for seed := range seeds(1500) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := randomMILP(random, 1+random.IntN(7), 0)
		if seed%3 == 0 {
			p = randomMILP(random, 1+random.IntN(4), 1+random.IntN(4))
		}
		optimum, worst := bruteForce(t, p)
		checkOptimum(t, seed, p, model.Options{}, optimum, 1e-7)
		checkOptimum(t, seed, p, model.Options{Start: worst}, optimum, 1e-7)
	}
}
