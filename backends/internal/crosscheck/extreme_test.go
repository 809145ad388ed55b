package crosscheck

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/homlp/homlp/model"
)

// extremeModel has a few numbers that no solver's arithmetic is meant for.
func extremeModel(seed uint64) *model.Model {
	random := rand.New(rand.NewPCG(seed, 2))
	number := func() float64 {
		x := float64(random.IntN(19) - 9)
		if random.IntN(10) == 0 {
			x *= math.Pow(10, []float64{-300, -160, -25, -13, 13, 19, 22, 28, 35, 160, 300}[random.IntN(11)])
		}
		return x
	}
	bounds := func() (lower, upper float64) {
		a, b := number(), number()
		return []float64{min(a, b), min(a, b), math.Inf(-1)}[random.IntN(3)], []float64{max(a, b), max(a, b), math.Inf(1)}[random.IntN(3)]
	}
	m := model.New()
	sum := func() (total model.Expr) {
		for x := range m.Vars() {
			total = total.Plus(x.Times(number()))
		}
		return total
	}
	for j := range 1 + random.IntN(4) {
		lower, upper := bounds()
		[]func(string, float64, float64, ...string) model.Var{m.Continuous, m.Integer}[random.IntN(2)](fmt.Sprint("x", j), lower, upper)
	}
	for range 1 + random.IntN(3) {
		m.Add("row", sum().Between(bounds()))
	}
	m.Minimize(sum())
	return m
}

// TestExtremeNumbersAreSurvived lets a solver fail, but not take the process
// with it, as GLPK and Clp do when they are handed such numbers.
func TestExtremeNumbersAreSurvived(t *testing.T) {
	const endsClp = 3812
	for _, b := range backends {
		t.Run(b.name, func(t *testing.T) {
			b.require(t)
			solved := 0
			for seed := uint64(endsClp - 150); seed <= endsClp; seed++ {
				ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
				if _, err := extremeModel(seed).Solve(ctx, b, model.Options{}); err == nil {
					solved++
				}
				cancel()
			}
			if solved < 50 {
				t.Errorf("only %d models were solved", solved)
			}
		})
	}
}

func TestLimits(t *testing.T) {
	inf := math.Inf(1)
	tests := []struct {
		name                      string
		coefficient, upper, limit float64 // maximise y ≤ upper, where x + coefficient × y ≤ limit and x = 1
		want                      string
	}{
		{"a bound that stands for infinity", 2, 1e30, 9, "optimal 4"},
		{"roundoff for a coefficient", 1e-17, 7, 9, "optimal 7"},
		{"a tiny coefficient that counts", 1e-13, inf, 9, `the coefficient of "y" in "row" is 1e-13`},
		{"a huge coefficient", 1e16, 7, 9, `the coefficient of "y" in "row" is 1e+16`},
		{"a huge bound that counts", -1, 1e30, 9, "too large to solve with"},
		{"a huge demand", -1, inf, -1e20, `"row" lies from -Inf to -1e+20`},
	}
	for _, b := range backends {
		t.Run(b.name, func(t *testing.T) {
			b.require(t)
			for _, test := range tests {
				m := model.New()
				x, y := m.Continuous("x", 1, 1), m.Continuous("y", 0, test.upper)
				m.Add("row", x.Plus(y.Times(test.coefficient)).AtMost(test.limit))
				m.Maximize(y)
				solution, err := m.Solve(t.Context(), b, model.Options{})
				got := fmt.Sprint(err)
				if err == nil {
					got = fmt.Sprint(solution.Status, solution.Objective)
				}
				if !strings.Contains(got, test.want) {
					t.Errorf("%s: got %s, want %s", test.name, got, test.want)
				}
			}
		})
	}
}
