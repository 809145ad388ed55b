package stable

import "math/rand/v2"

// A piece is a component of the kernel, with the searches that take turns on it.
type piece struct {
	component
	meter  *meter
	random *rand.Rand
	best   set
	bound  int64

	local *localSearch
	exact *tree

	turn  int
	slice int64 // the work of one turn
	left  int64 // of this turn
}

func newPiece(c component, m *meter, random *rand.Rand) *piece {
	return &piece{component: c, meter: m, random: random, bound: total(c.weights), slice: 20 * int64(c.size())}
}

func (p *piece) solved() bool { return p.best.weight == p.bound }

var turns = [...]func(*piece){(*piece).improve, (*piece).prove}

// advance goes on with the round of turns, and reports whether it is over.
func (p *piece) advance() (done bool) {
	for ; p.turn < len(turns) && !p.solved(); p.turn++ {
		if p.left <= 0 {
			p.left = p.slice
		}
		before := p.meter.used
		p.meter.within(p.left, func() { turns[p.turn](p) })
		if p.left -= p.meter.used - before; p.left > 0 && !p.meter.running() {
			return false
		}
		p.left = 0
	}
	p.turn, p.slice = 0, min(p.slice+p.slice/2, 1<<24)
	return true
}

func (p *piece) improve() {
	if p.local == nil {
		p.local = newLocalSearch(p.graph, p.meter, p.random)
	}
	p.local.advance()
	p.offer(p.local.best)
}

func (p *piece) offer(found set) {
	if found.weight > p.best.weight {
		p.best = set{append(p.best.members[:0], found.members...), found.weight}
	}
}

func (p *piece) prove() {
	if p.exact == nil {
		p.exact = newTree(p.component, p.meter, 0, coverBound(p.graph, p.meter))
	}
	p.exact.advance(p.best.weight)
	p.offer(p.exact.best)
	p.bound = min(p.bound, p.exact.bound)
}
