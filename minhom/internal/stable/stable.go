// Package stable finds a heaviest independent (stable) set of a graph. The
// search is exact, can pause at any time with a set and a bound, and is
// deterministic. Weights are whole numbers, so no bound has a rounding error.
package stable

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/homlp/homlp/minhom/internal/digraph"
)

// A Search is for one goroutine at a time.
type Search struct {
	input   *digraph.Digraph
	weights []int64
	meter   meter
	random  *rand.Rand

	best  set
	bound int64

	step   func() // what to do next
	kernel *kernel
	blowUp blowUp
	pieces []*piece
	open   []*piece // those not yet solved
	next   int      // in open
}

// New returns a search of a symmetric digraph without loops. The weights are
// positive, and their total is below 2⁶¹.
func New(g *digraph.Digraph, weights []int64, seed uint64) *Search {
	s := &Search{input: g, weights: weights, random: rand.New(rand.NewPCG(seed, 0)), bound: total(weights)}
	s.best.members = make([]bool, g.Len())
	s.step = s.start
	return s
}

// Advance does about that much more work, or less if the best set is proved or
// the context ends. A unit is about one adjacency entry visited.
func (s *Search) Advance(ctx context.Context, work int64) {
	m := &s.meter
	m.ctx, m.nextPoll, m.limit = ctx, 0, m.used+min(work, math.MaxInt64/2)
	for s.best.weight < s.bound && m.running() {
		s.step()
	}
	s.collect()
}

// Best returns the heaviest independent set found so far.
func (s *Search) Best() (members []bool, weight int64) {
	return slices.Clone(s.best.members), s.best.weight
}

// Bound returns a weight that no independent set exceeds. It is that of the
// best set once that is proved.
func (s *Search) Bound() int64 { return s.bound }

func (s *Search) start() {
	s.kernel = newKernel(newGraph(s.input, s.weights), &s.meter)
	s.kernel.touchAll()
	s.step = s.reduce
}

func (s *Search) reduce() {
	if s.kernel.reduce() && s.blowUp.advance(s.kernel) {
		s.step = s.split
	}
}

func (s *Search) split() {
	for _, c := range s.kernel.components() {
		s.pieces = append(s.pieces, newPiece(c, &s.meter, s.random))
	}
	s.open = slices.Clone(s.pieces)
	s.step = s.search
}

// search gives the next open piece a round.
func (s *Search) search() {
	if s.next == len(s.open) {
		s.open, s.next = slices.DeleteFunc(s.open, (*piece).solved), 0
		if len(s.open) == 0 {
			s.collect()
			return
		}
	}
	if s.open[s.next].advance() {
		s.next++
	}
}

// collect takes over what the kernel and its pieces have reached.
func (s *Search) collect() {
	k := s.kernel
	if k == nil {
		return
	}
	weight, bound := k.taken, k.taken+k.weight
	for _, p := range s.pieces {
		weight += p.best.weight
		bound -= total(p.weights) - p.bound
	}
	s.bound = min(s.bound, bound)
	if weight > s.best.weight {
		members := make([]bool, len(k.nodes))
		for _, p := range s.pieces {
			p.place(p.best.members, members)
		}
		k.history.lift(members)
		s.best = set{members[:len(s.weights)], weight}
	}
}
