package engine

import (
	"errors"

	"github.com/homlp/homlp/minhom/internal/engine/ascent"
	"github.com/homlp/homlp/minhom/internal/engine/branch"
	"github.com/homlp/homlp/minhom/internal/engine/cliques"
	"github.com/homlp/homlp/minhom/internal/engine/cores"
	"github.com/homlp/homlp/minhom/internal/engine/local"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// mostMessages keeps the dual of one piece within about 4 GB.
const mostMessages = 1 << 28

var Debug func(format string, args ...any)
var FirstLook, Rare = 8, 100

// A prover raises the bound of a piece until it meets the cost, with ever
// dearer means.
type prover struct {
	record
	planner
	net  *network.Network
	hard bool // message passing has not been enough
}

func (p *prover) run(m *work.Meter) error {
	var messages *ascent.Dual
	if ascent.Size(p.net) <= mostMessages {
		var err error
		if messages, err = p.passMessages(m); err != nil || !p.known.open() {
			return err
		}
	}
	p.hard = true
	if err := p.descend(m, p.net.Costs); err != nil {
		return err
	}
	if best, solved, err := p.solveDirectly(m, p.net, utmost); solved || err != nil {
		if solved {
			p.settle(p.net, best)
		}
		return err
	}
	prices, err := p.priceCliques(m)
	switch {
	case err != nil || !p.known.open():
		return err
	case prices != nil && (messages == nil || prices.Bound() > messages.Bound()):
		return deepen(m, p, prices)
	case messages == nil:
		return nil
	}
	if !p.inCore {
		if err := p.finish(m, messages, func(core *network.Network) (network.Mapping, error) { return p.solveHardCore(m, core) }); err != nil {
			return err
		}
	}
	return deepen(m, p, messages)
}

// passMessages raises the bound until it stalls, and on the way tries to finish
// by solving easy cores. It leaves the dual spread.
func (p *prover) passMessages(m *work.Meter) (*ascent.Dual, error) {
	dual, err := ascent.New(m, p.net)
	if err != nil {
		return nil, err
	}
	// Cores are worth a try once few enough links disagree.
	rare := p.net.Ends() / 2 / Rare
	nextTry, nextLook, lastLevel := 0, FirstLook, 0.0
	for i := 1; p.known.open(); i++ {
		if err := dual.Iterate(m); err != nil {
			return nil, err
		}
		p.tally.add(iterations, 1)
		p.raise(dual.Bound())
		stalled, due := false, i >= nextTry && dual.Disagreements() <= rare
		if i == nextLook {
			if err := p.descend(m, dual.Outlook); err != nil {
				return nil, err
			}
			// It has stalled if doubling the iterations closed little of the gap.
			stalled = (dual.Level()-lastLevel)*32 < float64(min(p.known.upper, p.net.Span))-dual.Level()
			nextLook, lastLevel = 2*i, dual.Level()
			p.hard = p.hard || i >= 256
			if Debug != nil {
				Debug("look n=%d i=%d level %.2f upper %d dis %d stalled %v", p.net.Len(), i, dual.Level(), p.known.upper, dual.Disagreements(), stalled)
			}
		}
		if !due && !stalled || !p.known.open() {
			continue
		}
		if Debug != nil {
			Debug("try n=%d i=%d dis %d spent %d", p.net.Len(), i, dual.Disagreements(), m.Spent())
		}
		if err := p.finishEasily(m, dual); err != nil || stalled {
			return dual, err
		}
		nextTry = i + i/2
	}
	return dual, nil
}

func (p *prover) descend(m *work.Meter, guide func(network.Vertex) []network.Cost) error {
	f, err := local.Descend(m, p.net, guide)
	p.offer(p.net, f)
	return err
}

var Spreads = 3

// finishEasily spreads the dual, and solves its cores if they are all easy and
// that takes no longer than the work so far.
func (p *prover) finishEasily(m *work.Meter, dual *ascent.Dual) error {
	for range Spreads {
		if err := dual.Spread(m); err != nil {
			return err
		}
	}
	p.raise(dual.Bound())
	limit := 2 * m.Spent()
	count, most, total := 0, 0, 0
	defer func() {
		if Debug != nil {
			Debug("  cores %d biggest %d total %d spent %d open %v", count, most, total, m.Spent(), p.known.open())
		}
	}()
	return p.finish(m, dual, func(core *network.Network) (network.Mapping, error) {
		count, most, total = count+1, max(most, core.Len()), total+core.Len()
		best, solved, err := p.solveEasily(m, core)
		if err == nil && (!solved || m.Spent() > limit) {
			err = cores.ErrTooHard
		}
		return best, err
	})
}

func (p *prover) finish(m *work.Meter, dual *ascent.Dual, solve cores.Solver) error {
	best, err := cores.Finish(m, p.net, dual, solve)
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
func (p *prover) solveHardCore(m *work.Meter, core *network.Network) (network.Mapping, error) {
	within := p.planner
	within.inCore = true
	t := within.network(core, core.Lists(), nil)
	defer t.close()
	for budget := firstBudget / 16; t.bounds().open(); budget = nextBudget(budget) {
		t.advance(budget)
		if err := errors.Join(p.ctx.Err(), m.Spend(int(budget))); err != nil {
			return nil, err
		}
	}
	return t.mapping(), nil
}

// priceCliques returns the bound by cliques, or nil where there is none.
func (p *prover) priceCliques(m *work.Meter) (*cliques.Dual, error) {
	dual, err := cliques.New(m, p.net)
	if dual == nil {
		return nil, err
	}
	p.tally.add(priced, 1)
	// A quick cooling gives a fair bound early, and slower ones a better.
	for sweeps := 32; sweeps <= 2048 && p.known.open(); sweeps *= 4 {
		if err := dual.Cool(m, 0.5, 0.5/float64(sweeps), sweeps, p.known.upper); err != nil {
			return nil, err
		}
		p.raise(dual.Bound())
		if Debug != nil {
			Debug("cliques %d bound %d upper %d spent %d", sweeps, dual.Bound(), p.known.upper, m.Spent())
		}
		if err := p.descend(m, dual.Outlook); err != nil {
			return nil, err
		}
	}
	return dual, nil
}

// deepen asks branch and bound for a mapping below a limit, and raises the limit
// until there is one. Each refusal raises the bound, and a tight limit prunes so
// much that the repeated work is small.
func deepen[R branch.Relaxation[R]](m *work.Meter, p *prover, relaxation R) error {
	search := branch.Search[R]{Meter: m}
	defer func() { p.tally.add(branched, search.Nodes) }()
	step := max(1, (min(p.known.upper, p.net.Span)-p.known.lower)/256)
	for lastEffort := work.Units(0); p.known.open(); {
		limit, begin := min(p.known.lower+step, p.known.upper), m.Spent()
		best, err := search.Below(p.net, relaxation, limit)
		if Debug != nil {
			Debug("deepen n=%d limit %d upper %d nodes %d found %v err %v", p.net.Len(), limit, p.known.upper, search.Nodes, best != nil, err)
		}
		switch {
		case err != nil:
			return err
		case best != nil || limit > p.net.Span:
			p.settle(p.net, best)
		default:
			p.raise(limit)
		}
		// Aim at a few times the effort from one limit to the next.
		effort := m.Spent() - begin
		if effort < 3*lastEffort {
			step = min(2*step, network.MostTotal)
		} else if effort > 12*lastEffort {
			step = max(1, step/2)
		}
		lastEffort = effort
	}
	return nil
}
