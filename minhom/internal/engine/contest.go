package engine

import (
	"math"
	"math/rand/v2"

	"github.com/homlp/homlp/minhom/internal/engine/local"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// A contest is the task of a piece that has no short cut. A prover raises the
// bound. Once that proves hard, an improver joins it and lowers the cost. The two
// work side by side on records of their own, which are merged between rounds.
type contest struct {
	record
	crew     work.Crew
	prover   *prover
	improver *improver
	jobs     []*work.Job
}

func (p planner) contest(net *network.Network, known network.Mapping) task {
	start := newRecord(net, known)
	c := &contest{record: start, crew: p.crew, prover: &prover{record: start, planner: p, net: net}}
	c.jobs = []*work.Job{work.NewJob(p.ctx, c.prover.run)}
	return c
}

func (c *contest) advance(budget work.Units) work.Units {
	if c.improver == nil && c.prover.hard && c.best != nil {
		c.improver = &improver{c.record, c.prover.planner, c.prover.net}
		c.jobs = append(c.jobs, work.NewJob(c.prover.ctx, c.improver.run))
	}
	spent := c.crew.Each(len(c.jobs), func(i int) work.Units { return c.jobs[i].Run(budget) })
	c.merge(c.prover.record)
	if c.improver != nil {
		c.merge(c.improver.record)
		c.improver.record = c.record
	}
	c.prover.record = c.record
	return spent
}

func (c *contest) close() {
	for _, job := range c.jobs {
		job.Close()
	}
	c.prover, c.improver, c.jobs = nil, nil, nil
}

var Hot, Spread, Cold, Only = 0.5, 4.0, 0.18, 3

// An improver looks for cheaper mappings of a piece, for as long as it is let.
type improver struct {
	record
	planner
	net *network.Network
}

func (p *improver) run(m *work.Meter) error {
	p.tally.add(searched, 1)
	rng := rand.New(rand.NewPCG(p.seed, uint64(p.net.Options())))
	quiet := p.planner
	quiet.tally = new(tally)
	regions := local.NewRegions(p.net, rng, func(m *work.Meter, region *network.Network) (network.Mapping, error) {
		best, _, err := quiet.solveEasily(m, region)
		return best, err
	})
	offer := func(f network.Mapping) { p.offer(p.net, f) }
	slice := 256 * work.Units(p.net.Options())
	for effort := slice; ; effort += effort / 4 {
		// No one method suits every network, so they take turns, which grow longer.
		// Regions go on for as long as they gain.
		for idle := work.Units(0); idle < effort/4; idle += slice / 4 {
			before := p.known.upper
			f, err := regions.Improve(m, p.best, slice/4)
			if offer(f); err != nil {
				return err
			}
			if p.known.upper < before {
				idle = 0
			}
		}
		for i, anneal := range []func(local.Annealing, *work.Meter) error{local.Annealing.ByFines, local.Annealing.ByChains} {
			if Only>>i&1 == 0 {
				continue
			}
			hot := Hot * math.Pow(Spread, rng.Float64())
			run := local.Annealing{Net: p.net, Start: p.best, Rand: rng, Effort: effort, Hot: hot, Cold: Cold, Improved: offer}
			if err := anneal(run, m); err != nil {
				return err
			}
		}
	}
}
