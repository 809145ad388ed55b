package ascent_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/homlp/homlp/minhom/internal/engine/ascent"
	nt "github.com/homlp/homlp/minhom/internal/engine/networktest"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

func TestBoundsAreTrueInEveryState(t *testing.T) {
	tight, feasible := 0, 0
	for seed, piece := range nt.Pieces(t, 1000) {
		m, optimum := nt.Meter(t), nt.Optimum(piece)
		dual := nt.Must(ascent.New(m, work.NewCrew(1), piece))
		for phase := range 4 {
			for range 1 + 8*phase {
				if err := dual.Iterate(m); err != nil {
					t.Fatal(err)
				}
			}
			if err := dual.Spread(m); err != nil || dual.Bound() > optimum {
				t.Fatalf("seed %d, phase %d: bound %d, error %v; the optimum is %d", seed, phase, dual.Bound(), err, optimum)
			}
			nt.CheckForced(t, piece, dual.Forced)
			if !slices.Contains(dual.Unsettled(), true) && nt.Cost(t, piece, dual.Choice()) != optimum {
				t.Fatalf("seed %d: every link agrees with %v, which is not optimal", seed, dual.Choice())
			}
			if err := errors.Join(dual.Focus(m), dual.Iterate(m)); err != nil {
				t.Fatal(err)
			}
		}
		if optimum <= piece.Span {
			feasible++
		}
		if dual.Bound() == optimum {
			tight++
		}
	}
	if tight < feasible/4 {
		t.Errorf("the bound is tight on only %d of %d pieces", tight, feasible)
	}
}
