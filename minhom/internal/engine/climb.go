package engine

import (
	"errors"

	"github.com/homlp/homlp/minhom/internal/engine/cores"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

var Debug func(format string, args ...any)
var FirstLook, Rare, Try, Drop = 16, 32, 400, 6
var Spreads, Allow = 2, 4
var Recurse bool

// climb passes messages until the piece is solved or the bound stalls, and
// leaves the dual spread.
//
// It goes in phases. Each iterates until few enough links disagree, spreads the
// slack, and tries to finish by solving the cores. The next phase looks only at
// the vertices that still disagree, and at those that they wake.
func (p *prover) climb(m *work.Meter) error {
	dual, links := p.messages, p.net.Ends()/2
	target, length := links/Rare, FirstLook
	for phase := 0; ; phase++ {
		level, bound := dual.Level(), dual.Bound()
		if err := p.iterate(m, target, length); err != nil || !p.known.open() {
			return err
		}
		left := dual.Disagreements()
		if Debug != nil && !p.inCore {
			Debug("phase %d n=%d awake %d level %.2f upper %d dis %d spent %d", phase, p.net.Len(), dual.Awake(), dual.Level(), p.known.upper, left, m.Spent())
		}
		if err := p.harvest(m, left <= links/Try); err != nil || !p.known.open() {
			return err
		}
		// The bound has stalled if a whole phase closed little of the gap.
		gap := float64(min(p.known.upper, p.net.Span)) - dual.Level()
		if phase > 0 && (dual.Bound() == bound || (dual.Level()-level)*64 < gap) {
			return nil
		}
		if phase >= 2 && left > max(target, links/Try) {
			if err := p.tryDirectly(m); err != nil || !p.known.open() {
				return err
			}
			p.hard = true
		}
		target, length = min(left/Drop, links/Try), min(2*length, 1<<12)
		if err := dual.Focus(m); err != nil {
			return err
		}
	}
}

// iterate goes on until at most target links disagree, or for so many iterations.
func (p *prover) iterate(m *work.Meter, target, most int) error {
	for i := 0; i < most && (i < 2 || p.messages.Disagreements() > target) && p.known.open(); i++ {
		if err := p.messages.Iterate(m); err != nil {
			return err
		}
		p.tally.add(iterations, 1)
		p.raise(p.messages.Bound())
	}
	return nil
}

// harvest spreads the dual, and gets from it a proof, if it is ripe and the cores
// take no longer than the work so far, or else a mapping.
func (p *prover) harvest(m *work.Meter, ripe bool) error {
	for range Spreads {
		if err := p.messages.Spread(m); err != nil {
			return err
		}
	}
	if p.raise(p.messages.Bound()); ripe && p.known.open() {
		if err := p.finish(m, m.Spent()+m.Spent()*work.Units(Allow)/4); err != nil {
			return err
		}
		if p.attempts == 1 && p.descents > 0 {
			return nil // the second attempt is near, and seldom fails
		}
	}
	p.descents++
	return p.descend(m, p.messages.Outlook)
}

// finish settles the piece by its cores, unless the meter reaches the limit. The
// first attempt takes on easy cores only, since the next phase is likely to
// shrink a hard one for less than it would cost to solve.
func (p *prover) finish(m *work.Meter, limit work.Units) error {
	easyOnly := p.inCore || p.attempts == 0 && limit < work.Unlimited
	p.attempts++
	count, most, total := 0, 0, 0
	best, err := cores.Finish(m, p.net, p.messages, func(core *network.Network) (network.Mapping, error) {
		count, most, total = count+1, max(most, core.Len()), total+core.Len()
		if !easyOnly {
			return p.solveHardCore(m, core, limit)
		}
		best, solved, err := p.solveEasily(m, core)
		if err == nil && (!solved || m.Spent() > limit) {
			err = cores.ErrTooHard
		}
		return best, err
	})
	if Debug != nil && !p.inCore {
		Debug("  cores %d biggest %d total %d spent %d err %v", count, most, total, m.Spent(), err)
	}
	if err == nil {
		p.tally.add(finished, 1)
		p.settle(p.net, best)
	}
	if errors.Is(err, cores.ErrTooHard) {
		return nil
	}
	return err
}

// solveHardCore turns the whole engine on a core.
func (p *prover) solveHardCore(m *work.Meter, core *network.Network, limit work.Units) (network.Mapping, error) {
	within := p.planner
	within.inCore = true
	t := within.network(core, core.Lists(), nil)
	defer t.close()
	for budget := firstBudget / 16; t.bounds().open(); budget = nextBudget(budget) {
		if m.Spent() > limit {
			return nil, cores.ErrTooHard
		}
		if err := errors.Join(m.Spend(int(t.advance(budget))+1), p.ctx.Err()); err != nil {
			return nil, err
		}
	}
	return t.mapping(), nil
}
