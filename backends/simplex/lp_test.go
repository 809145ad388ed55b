package simplex_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/model"
)

var effort = flag.Int("effort", 1, "multiplies the number of random problems")

// seeds returns how many random problems to try, given the usual number.
func seeds(usual int) uint64 {
	if testing.Short() {
		usual /= 5
	}
	return uint64(usual * *effort)
}

func solve(tb testing.TB, p *model.Problem, options model.Options) *model.Solution {
	tb.Helper()
	solution, err := simplex.Backend{}.Solve(tb.Context(), p, options)
	if err != nil {
		tb.Fatal(err)
	}
	if solution.HasPoint() && !feasible(p, solution.Values) {
		tb.Fatalf("the point %v is not feasible", solution.Values)
	}
	return solution
}

// dualBound returns the bound that the duals prove.
func dualBound(p *model.Problem, duals []float64) float64 {
	least := func(rate, lower, upper float64) float64 {
		switch {
		case math.Abs(rate) < 1e-9:
			return 0
		case rate > 0:
			return rate * lower
		}
		return rate * upper
	}
	bound, reduced := 0.0, make([]float64, len(p.Columns))
	for i, row := range p.Rows {
		bound += least(duals[i], row.Lower, row.Upper)
		for _, e := range row.Entries {
			reduced[e.Column] -= duals[i] * e.Value
		}
	}
	for j, c := range p.Columns {
		bound += least(c.Cost+reduced[j], c.Lower, c.Upper)
	}
	return bound
}

// provedOptimum solves an LP that has an optimum, and checks it by duality.
func provedOptimum(t *testing.T, p *model.Problem) float64 {
	t.Helper()
	solution := solve(t, p, model.Options{Duals: true})
	if solution.Status != model.Optimal {
		t.Fatalf("status %v, want optimal", solution.Status)
	}
	primal := cost(p, solution.Values)
	if dual := dualBound(p, solution.Duals); !near(primal, dual, 1e-7) {
		t.Fatalf("the point costs %v, and the duals prove %v", primal, dual)
	}
	return primal
}

// elastic returns the LP of the least total by which the rows of p must be missed.
func elastic(p *model.Problem) *model.Problem {
	q := &model.Problem{Columns: slices.Clone(p.Columns), Rows: slices.Clone(p.Rows)}
	for j := range q.Columns {
		q.Columns[j].Cost = 0
	}
	for i := range q.Rows {
		for _, sign := range []float64{1, -1} {
			q.Rows[i].Entries = append(slices.Clip(q.Rows[i].Entries), model.Entry{Column: len(q.Columns), Value: sign})
			q.Columns = append(q.Columns, model.Column{Upper: inf, Cost: 1})
		}
	}
	return q
}

// rays returns the LP of the directions in which p has no end, within a unit box.
func rays(p *model.Problem) *model.Problem {
	end := func(bound, reach float64) float64 {
		if math.IsInf(bound, 0) {
			return math.Copysign(reach, bound)
		}
		return 0
	}
	q := &model.Problem{Columns: slices.Clone(p.Columns), Rows: slices.Clone(p.Rows)}
	for j, c := range q.Columns {
		q.Columns[j].Lower, q.Columns[j].Upper = end(c.Lower, 1), end(c.Upper, 1)
	}
	for i, row := range q.Rows {
		q.Rows[i].Lower, q.Rows[i].Upper = end(row.Lower, inf), end(row.Upper, inf)
	}
	return q
}

// certify returns the status and optimum of an LP, each backed by a certificate.
func certify(t *testing.T, p *model.Problem) (model.Status, float64) {
	t.Helper()
	switch {
	case provedOptimum(t, elastic(p)) > 1e-7:
		return model.Infeasible, inf
	case provedOptimum(t, rays(p)) < -1e-7:
		return model.Unbounded, -inf
	}
	return model.Optimal, provedOptimum(t, p)
}

func TestRandomLPsMatchTheirCertificates(t *testing.T) {
	for _, size := range []struct {
		name          string
		largest, runs int
	}{{"tiny", 6, 3000}, {"small", 25, 600}, {"medium", 120, 100}} {
		t.Run(size.name, func(t *testing.T) {
			seen := map[model.Status]int{}
			for seed := range seeds(size.runs) {
				random := rand.New(rand.NewPCG(seed, 1))
				rows := 1 + random.IntN(2*size.largest)
				p := randomLP(random, 1+random.IntN(size.largest), rows, 1/float64(rows))
				status, optimum := certify(t, p)
				seen[status]++
				for _, power := range []float64{0, 3} {
					rescale(random, p, power)
					for _, duals := range []bool{false, true} {
						got := solve(t, p, model.Options{Duals: duals})
						if got.Status != status || !near(got.Bound, optimum, 1e-6) {
							t.Fatalf("seed %d, scaled by 1e%v: got %v at %v, want %v at %v", seed, power, got.Status, got.Bound, status, optimum)
						}
					}
				}
			}
			if len(seen) != 3 {
				t.Errorf("the problems cover only %v", seen)
			}
		})
	}
}

func BenchmarkTiny(b *testing.B) {
	for name, integers := range map[string]int{"lp": 0, "milp": 8} {
		random, problems := rand.New(rand.NewPCG(1, 11)), make([]*model.Problem, 100)
		for k := range problems {
			problems[k] = randomMILP(random, integers, 8-integers)
		}
		b.Run(name, func(b *testing.B) {
			for k := 0; b.Loop(); k++ {
				solve(b, problems[k%len(problems)], model.Options{})
			}
		})
	}
}

// finite returns the problem with the given number in place of infinity.
func finite(p *model.Problem, huge float64) *model.Problem {
	q := &model.Problem{Columns: slices.Clone(p.Columns), Rows: slices.Clone(p.Rows)}
	for j, c := range q.Columns {
		q.Columns[j].Lower, q.Columns[j].Upper = max(c.Lower, -huge), min(c.Upper, huge)
	}
	for i, row := range q.Rows {
		q.Rows[i].Lower, q.Rows[i].Upper = max(row.Lower, -huge), min(row.Upper, huge)
	}
	return q
}

// People write 1e30 for infinity, and the answer must not drown in it.
func TestHugeBoundsChangeNothing(t *testing.T) {
	for seed := range seeds(200) {
		random := rand.New(rand.NewPCG(seed, 13))
		p := randomLP(random, 1+random.IntN(20), 1+random.IntN(50), 0.03)
		status, _ := certify(t, p)
		for j := 0; j < len(p.Columns) && seed%2 == 0; j++ {
			c := &p.Columns[j]
			c.Integer = c.Upper-c.Lower < inf
		}
		if status == model.Unbounded {
			if got := solve(t, finite(p, 1e9), model.Options{}); !got.HasPoint() && !p.HasIntegers() || got.Status == model.Unbounded {
				t.Fatalf("seed %d: got %v within finite bounds", seed, got.Status)
			}
			continue
		}
		want := solve(t, p, model.Options{})
		for _, huge := range []float64{1e9, 1e15, 1e30, math.MaxFloat64} {
			if got := solve(t, finite(p, huge), model.Options{}); got.Status != want.Status || !near(got.Bound, want.Bound, 1e-7) {
				t.Fatalf("seed %d, bounds at %v: got %v at %v, want %v at %v", seed, huge, got.Status, got.Bound, want.Status, want.Bound)
			}
		}
	}
}
