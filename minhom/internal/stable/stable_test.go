package stable

import (
	"testing"
)

func TestSearchIsValidAtEveryPauseAndEndsAtTheOptimum(t *testing.T) {
	for seed := range uint64(1000) {
		input, weights := smallInput(seed, 32)
		g := newGraph(input, weights)
		optimum := bruteForce(g)
		s := New(input, weights, seed)
		for work := int64(1); ; work += 1 + work/4 {
			members, weight := s.Best()
			checkSet(t, g, set{members, weight})
			if s.Bound() < optimum {
				t.Fatalf("seed %d: the bound %d is below the optimum %d", seed, s.Bound(), optimum)
			}
			if weight == s.Bound() {
				break
			}
			s.Advance(t.Context(), work)
		}
	}
}
