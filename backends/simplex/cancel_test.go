package simplex_test

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/model"
)

// A fuse is a context that ends after so many looks at it, which lets a test
// cancel a solve at every place where it can be cancelled.
type fuse struct {
	context.Context
	looks int
}

func (f *fuse) Err() error {
	if f.looks--; f.looks < 0 {
		return context.Canceled
	}
	return nil
}

// interruptEverywhere cancels a solve later and later, and checks each answer.
// It returns how many of them had a point, and how many a bound within 10%.
func interruptEverywhere(t *testing.T, p *model.Problem, options model.Options, optimum float64) (points, bounds int) {
	t.Helper()
	for looks := 0; ; looks += 1 + looks/12 {
		got, err := simplex.Backend{}.Solve(&fuse{t.Context(), looks}, p, options)
		switch {
		case err != nil:
			t.Fatalf("after %d looks: %v", looks, err)
		case got.HasPoint() && !feasible(p, got.Values), options.Start != nil && !got.HasPoint():
			t.Fatalf("after %d looks: the point is %v", looks, got.Values)
		case got.Status == model.Optimal && near(got.Objective, optimum, 1e-9):
			return points, bounds
		case got.Status != model.Interrupted || !(got.Bound <= optimum || near(got.Bound, optimum, 1e-12)):
			t.Fatalf("after %d looks: %v with the bound %v, and the optimum is %v", looks, got.Status, got.Bound, optimum)
		}
		if got.HasPoint() {
			points++
		}
		if near(got.Bound, optimum, 0.1) {
			bounds++
		}
	}
}

func TestInterruptedLPHasATrueBound(t *testing.T) {
	useful := 0
	for seed := range seeds(20) {
		random := rand.New(rand.NewPCG(seed, 8))
		p := randomLP(random, 30, 70, 0)
		for j := 0; j < len(p.Columns) && seed%2 == 0; j++ {
			p.Columns[j].Lower, p.Columns[j].Upper = max(p.Columns[j].Lower, -9), min(p.Columns[j].Upper, 9)
		}
		if status, optimum := certify(t, p); status == model.Optimal {
			_, bounds := interruptEverywhere(t, p, model.Options{Duals: seed%4 < 2}, optimum)
			useful += bounds
		}
	}
	if useful == 0 {
		t.Error("no bound came near its optimum")
	}
}

func TestInterruptedSearchHasAPointAndATrueBound(t *testing.T) {
	allPoints, allBounds := 0, 0
	for seed := range seeds(10) {
		random := rand.New(rand.NewPCG(seed, 9))
		first, second := knapsacks(random, 15, 5), cover(random, 13, 40, 1, 9)
		p, optimum := sideBySide(first, second), bestSubset(first)+bestSubset(second)
		points, bounds := interruptEverywhere(t, p, model.Options{}, optimum)
		allPoints, allBounds = allPoints+points, allBounds+bounds
		everyone := make([]float64, len(second.Columns))
		for j := range everyone {
			everyone[j] = 1
		}
		interruptEverywhere(t, second, model.Options{Start: everyone}, bestSubset(second))
	}
	if allPoints == 0 || allBounds == 0 {
		t.Errorf("%d answers had a point, and %d a good bound", allPoints, allBounds)
	}
}

// BenchmarkCancel reports the longest wait after a cancel, on a million rows.
func BenchmarkCancel(b *testing.B) {
	for name, options := range map[string]model.Options{"integers": {}, "presolved": {}, "duals": {Duals: true}} {
		p := cover(rand.New(rand.NewPCG(1, 10)), 300_000, 1_000_000, 1, 1000)
		for j := range p.Columns {
			p.Columns[j].Integer = name == "integers"
		}
		b.Run(name, func(b *testing.B) {
			var longest time.Duration
			for b.Loop() {
				for limit := 10 * time.Millisecond; limit < 3*time.Second; limit += limit / 2 {
					ctx, cancel := context.WithTimeout(b.Context(), limit)
					start := time.Now()
					if _, err := (simplex.Backend{}).Solve(ctx, p, options); err != nil {
						b.Fatal(err)
					}
					longest = max(longest, time.Since(start)-limit)
					cancel()
				}
			}
			b.ReportMetric(longest.Seconds()*1000, "ms-late")
		})
	}
}
