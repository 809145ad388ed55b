package stable

import (
	"math/rand/v2"
	"slices"
)

// A piece is a component of a kernel, with the methods that take turns on it.
type piece struct {
	component
	meter  *meter
	random *rand.Rand
	best   set
	bound  int64

	methods
	// inner takes over from the methods once they have made the graph much
	// smaller, with the same optimum.
	inner *reduction

	turn      int
	favourite int     // the turn that gets the longest slice
	leader    int     // the turn that has narrowed the gap fastest in this round
	pace      float64 // the leader's
	slice     int64   // the work of a plain turn
	spent     int64   // in this turn
	gap       int64   // when this turn began
}

type methods struct {
	relaxation      *relaxation
	rounding, local *localSearch
	exact, probe    *tree
	aim             int64 // the floor of the probe
	stride          int64 // from the bound down to the next aim
	probed          int   // the turns that this probe has had
	inflated        *kernel
	blowUp          blowUp
}

// The turns of a round.
const (
	relaxTurn = iota
	improveTurn
	proveTurn
	probeTurn
	inflateTurn
	turns
)

const (
	// favour is how many slices the favourite gets.
	favour = 6
	// longestSlice is about 20 ms, unless the piece is huge.
	longestSlice = 1 << 22
)

func newPiece(c component, m *meter, random *rand.Rand) *piece {
	p := &piece{component: c, meter: m, random: random, bound: total(c.weights), slice: 40 * int64(c.size())}
	p.best.members, p.leader = make([]bool, c.order()), proveTurn
	if c.order() <= vertex(DenseOrder) {
		p.turn, p.favourite = proveTurn, proveTurn
	}
	return p
}

func (p *piece) solved() bool { return p.best.weight == p.bound }

// advance goes on with the round of turns, and reports whether it is over. The
// method that narrowed the gap fastest is the next round's favourite, and the
// exact search is where none did.
func (p *piece) advance() (done bool) {
	for ; p.turn < turns && p.inner == nil && !p.solved(); p.turn++ {
		if !p.takeTurn() {
			return false
		}
	}
	if p.inner != nil {
		return p.advanceInner()
	}
	if p.solved() {
		p.methods = methods{}
	}
	p.turn, p.favourite, p.leader, p.pace = 0, p.leader, proveTurn, 0
	if p.slice < longestSlice {
		p.slice += p.slice / 4
	}
	return true
}

func (p *piece) takeTurn() (done bool) {
	if p.spent == 0 {
		p.gap = p.bound - p.best.weight
	}
	work, before := p.slice, p.meter.used
	if p.turn == p.favourite {
		work *= favour
	}
	p.meter.within(work-p.spent, [turns]func(){p.relax, p.improve, p.prove, p.probeBound, p.inflate}[p.turn])
	if p.spent += p.meter.used - before; p.spent < work && !p.meter.running() {
		return false
	}
	if pace := float64(p.gap-p.bound+p.best.weight) / float64(work); pace > p.pace {
		p.leader, p.pace = p.turn, pace
	}
	p.spent = 0
	return true
}

func (p *piece) advanceInner() (done bool) {
	done = p.inner.advance()
	weight, bound := p.inner.reach()
	p.bound = min(p.bound, bound)
	if weight > p.best.weight {
		p.best = set{p.inner.members()[:p.order()], weight}
	}
	return done
}

func (p *piece) offer(members []bool) { p.best.merge(p.graph, members, p.meter) }

// narrowTo hands the piece over to a kernel with the same optimum.
func (p *piece) narrowTo(k *kernel) {
	p.inner, p.methods = &reduction{kernel: k, random: p.random}, methods{}
}

// relax lowers the bound by the relaxation, rounds its point, and narrows the
// piece if the two decide enough of it.
func (p *piece) relax() {
	if p.relaxation == nil {
		p.relaxation, p.rounding = newRelaxation(p.graph, p.meter), newLocalSearch(p.graph, p.meter, p.random)
	}
	for p.meter.running() && !p.solved() {
		if p.bound = min(p.bound, p.relaxation.round()); p.relaxation.rounds%2 == 0 {
			continue
		}
		p.rounding.follow(p.relaxation.anchor)
		p.offer(p.rounding.current.members)
		// What agrees with the best set keeps it, and so keeps the optimum.
		in, out := p.relaxation.decided(p.best.weight)
		in = slices.DeleteFunc(in, func(v vertex) bool { return !p.best.members[v] })
		out = slices.DeleteFunc(out, func(v vertex) bool { return p.best.members[v] })
		if len(in)+len(out) > len(p.weights)/8 && !p.solved() {
			k := newKernel(p.graph, p.meter)
			k.fix(in, out)
			p.narrowTo(k)
			return
		}
	}
}

func (p *piece) improve() {
	if p.local == nil {
		p.local = newLocalSearch(p.graph, p.meter, p.random)
	}
	p.local.advance()
	p.offer(p.local.best.members)
	p.offer(p.local.current.members)
}

func (p *piece) prove() {
	if p.exact == nil {
		p.exact = p.newTree()
	}
	p.search(p.exact, p.best.weight)
}

// newTree returns a tree of the whole piece.
func (p *piece) newTree() *tree {
	whole := component{p.graph, make([]vertex, p.order())}
	for v := range p.order() {
		whole.origin[v] = v
	}
	return newTree(whole, p.relaxation, p.meter, 0)
}

func (p *piece) search(t *tree, floor int64) {
	t.advance(floor)
	if t.best.weight > p.best.weight {
		p.offer(t.best.members)
	}
	p.bound = min(p.bound, t.bound)
}

// probeBound proves bounds a stride apart, since the exact search says little
// about the bound until it ends. The stride grows while that is quick.
func (p *piece) probeBound() {
	for p.meter.running() {
		if p.probe == nil || p.aim >= p.bound {
			if p.stride == 0 {
				p.stride = (p.bound - p.best.weight) / 16
			}
			p.stride = max(1, min(p.stride, (p.bound-p.best.weight)/4))
			if p.aim = p.bound - p.stride; p.aim <= p.best.weight {
				return
			}
			p.probe = p.newTree()
		}
		p.search(p.probe, max(p.aim, p.best.weight))
	}
}

var Adopt = 0.5

// inflate narrows the piece if a blow-up shrinks it enough.
func (p *piece) inflate() {
	if p.inflated == nil {
		p.inflated = newKernel(p.graph, p.meter)
	}
	p.blowUp.advance(p.inflated)
	if float64(p.inflated.order) < Adopt*float64(len(p.weights)) {
		p.narrowTo(p.inflated)
	}
}
