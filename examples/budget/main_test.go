package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/homlp/homlp/minhom"
)

func Example() {
	if err := plan(context.Background(), os.Stdout, 36); err != nil {
		log.Fatal(err)
	}
	// Output:
	// optimal: cost 190, with 40 hours, 4 of them overtime
	// web    v2
	// api    v2
	// auth   v2
	// store  v2
}

// cheapest tries every choice of versions.
func cheapest(budget float64) float64 {
	instance, best := newInstance(), math.Inf(1)
	for code := range int(math.Pow(float64(len(versions)), float64(len(services)))) {
		var mapping minhom.Mapping
		overtime := -budget
		for _, service := range services {
			version := code % len(versions)
			code /= len(versions)
			mapping = append(mapping, minhom.Vertex(version))
			overtime += service.hours[version]
		}
		if cost, err := minhom.Verify(instance, mapping); err == nil && overtime <= mostOvertime {
			best = min(best, cost.Float64()+overtimePrice*max(overtime, 0))
		}
	}
	return best
}

func TestEveryBudgetMatchesBruteForce(t *testing.T) {
	for budget := range 80 {
		var out strings.Builder
		if err := plan(t.Context(), &out, float64(budget)); err != nil {
			t.Fatal(err)
		}
		if want := fmt.Sprintf("optimal: cost %v,", cheapest(float64(budget))); !strings.HasPrefix(out.String(), want) {
			t.Errorf("with %d hours: got %q, want %q", budget, out.String(), want)
		}
	}
}
