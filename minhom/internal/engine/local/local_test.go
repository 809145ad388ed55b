package local_test

import (
	"testing"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/engine/eliminate"
	"github.com/homlp/homlp/minhom/internal/engine/local"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	nt "github.com/homlp/homlp/minhom/internal/engine/networktest"
	"github.com/homlp/homlp/minhom/internal/engine/reduce"
	"github.com/homlp/homlp/minhom/internal/engine/work"
	"github.com/homlp/homlp/minhom/internal/problemtest"
)

func TestDescendNeverFailsUnderAMinOrdering(t *testing.T) {
	horn := digraph.New(3, []digraph.Arc{
		{From: 0, To: 0}, {From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 0}, {From: 1, To: 1}, {From: 2, To: 1}, {From: 2, To: 2},
	})
	for seed := range 200 {
		net := nt.Random(problemtest.Rand(seed), horn, 60, 3)
		for _, piece := range nt.Must(reduce.Reduce(nt.Meter(t), net, net.Lists(), nil)).Pieces {
			if f := nt.Must(local.Descend(nt.Meter(t), piece.Network, piece.Costs)); nt.Cost(t, piece.Network, f) == network.Infinite {
				t.Fatalf("seed %d: no mapping", seed)
			}
		}
	}
}

func TestImproversKeepToMappingsAndMostlyReachTheOptimum(t *testing.T) {
	exactly := func(m *work.Meter, region *network.Network) (network.Mapping, error) {
		best, _, err := eliminate.Solve(m, region, 1<<12)
		return best, err
	}
	tried, annealed, regioned := 0, 0, 0
	for seed, piece := range nt.Pieces(t, 400) {
		start, optimum, rng := nt.Any(piece), nt.Optimum(piece), problemtest.Rand(seed)
		if piece.Price(start) == optimum {
			continue
		}
		tried++
		cost := piece.Price(start)
		err := local.Anneal(nt.Meter(t), piece, start, 20_000, rng, func(f network.Mapping) {
			if nt.Cost(t, piece, f) >= cost {
				t.Fatalf("seed %d: annealing reports %v, which is no better", seed, f)
			}
			cost = piece.Price(f)
		})
		if cost == optimum && err == nil {
			annealed++
		}
		switch cost := nt.Cost(t, piece, nt.Must(local.NewRegions(piece, rng, exactly).Improve(nt.Meter(t), start, 20_000))); {
		case cost > piece.Price(start):
			t.Fatalf("seed %d: regions raised the cost to %d", seed, cost)
		case cost == optimum:
			regioned++
		}
	}
	if min(annealed, regioned) < max(50, tried*3/4) {
		t.Errorf("of %d pieces, annealing solved %d and regions %d", tried, annealed, regioned)
	}
}
