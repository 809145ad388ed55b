package eliminate_test

import (
	"slices"
	"testing"

	"github.com/homlp/homlp/minhom/internal/engine/eliminate"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	nt "github.com/homlp/homlp/minhom/internal/engine/networktest"
)

func TestSolveAgreesWithBruteForce(t *testing.T) {
	for seed, piece := range nt.Pieces(t, 1000) {
		best, narrow, err := eliminate.Solve(nt.Meter(t), piece, 1<<24)
		if got, want := nt.Cost(t, piece, best), nt.Optimum(piece); got != want || !narrow || err != nil {
			t.Fatalf("seed %d: cost %d, narrow %v, error %v; want %d", seed, got, narrow, err, want)
		}
	}
}

func TestSolveGivesUpOnAWideNetwork(t *testing.T) {
	net := nt.New(nt.Complete(80), nt.Complete(3), slices.Repeat([][]network.Cost{{0, 1, 2}}, 80))
	if best, narrow, err := eliminate.Solve(nt.Meter(t), net, 1<<40); best != nil || narrow || err != nil {
		t.Errorf("mapping %v, narrow %v, error %v; want none of them", best, narrow, err)
	}
}
