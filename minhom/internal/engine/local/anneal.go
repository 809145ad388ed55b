package local

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// longestChain limits the vertices that one move may change.
const longestChain = 24

// The temperature falls between these shares of a typical step in cost.
var Hot, Cold = 0.4, 0.08

// Anneal runs simulated annealing from a mapping for about the given effort,
// and calls improved with each mapping that is cheaper than all before it, as
// often as that is cheap, and with the cheapest before it returns.
//
// A move changes one vertex, and then each neighbour that no longer fits, in a
// chain. So the search never leaves the homomorphisms.
func Anneal(m *work.Meter, net *network.Network, start network.Mapping, effort work.Units, rng *rand.Rand, improved func(network.Mapping)) error {
	a := newAnnealer(net, start, rng)
	reported, lastReport, begin := a.bestCost, m.Spent(), m.Spent()
	report := func() {
		if a.bestCost < reported {
			improved(slices.Clone(a.best))
			reported, lastReport = a.bestCost, m.Spent()
		}
	}
	defer report()
	for m.Spent() < begin+effort {
		temperature := a.typical * Hot * math.Pow(Cold/Hot, float64(m.Spent()-begin)/float64(effort))
		for range 64 {
			a.move(temperature * rng.ExpFloat64())
		}
		if m.Spent()-lastReport > 64*work.Units(net.Len()) {
			report()
		}
		if err := m.Spend(a.effort); err != nil {
			return err
		}
		a.effort = 0
	}
	return nil
}

type annealer struct {
	net     *network.Network
	rng     *rand.Rand
	typical float64 // the mean cost of a vertex's second-cheapest image
	effort  int

	mapping  network.Mapping
	position []int32 // of each vertex's image in its list
	cost     network.Cost

	chain   []change
	inChain []bool
	scores  []float64

	best     network.Mapping
	bestCost network.Cost
	strayed  []network.Vertex // those that may differ from best
	isStray  []bool
}

// A change remembers where a vertex was before the current move.
type change struct {
	vertex   network.Vertex
	position int32
}

func newAnnealer(net *network.Network, start network.Mapping, rng *rand.Rand) *annealer {
	a := &annealer{
		net: net, rng: rng, mapping: slices.Clone(start), best: slices.Clone(start), cost: net.Price(start),
		position: make([]int32, net.Len()), inChain: make([]bool, net.Len()), isStray: make([]bool, net.Len()),
	}
	a.bestCost = a.cost
	priced := 0
	for v := range net.Vertices() {
		a.position[v] = int32(net.Position(v, start[v]))
		step := network.Infinite
		for _, cost := range net.Costs(v) {
			if cost > 0 {
				step = min(step, cost)
			}
		}
		if step < network.Infinite {
			a.typical, priced = a.typical+float64(step), priced+1
		}
	}
	a.typical /= float64(max(priced, 1))
	return a
}

// move tries a random change, and keeps it if it costs at most the allowance.
func (a *annealer) move(allowance float64) {
	v := network.Vertex(a.rng.IntN(a.net.Len()))
	costs, now := a.net.Costs(v), int(a.position[v])
	draw := func() int { return (now + 1 + a.rng.IntN(len(costs)-1)) % len(costs) }
	to := draw()
	// Most of a long list is far too dear, so draw again for a cheaper image.
	for range len(costs) / 4 {
		if float64(costs[to]-costs[now]) > 2*a.typical+allowance {
			to = draw()
		}
	}
	before := a.cost
	a.effort += 8
	a.chain = a.chain[:0]
	a.push(v, to)
	keep := a.repair() && float64(a.cost-before) <= allowance
	for _, c := range a.chain {
		if a.inChain[c.vertex] = false; !keep {
			a.set(c.vertex, int(c.position))
		} else if !a.isStray[c.vertex] {
			a.isStray[c.vertex], a.strayed = true, append(a.strayed, c.vertex)
		}
	}
	if a.cost < a.bestCost {
		for _, w := range a.strayed {
			a.best[w], a.isStray[w] = a.mapping[w], false
		}
		a.bestCost, a.strayed = a.cost, a.strayed[:0]
	}
}

func (a *annealer) push(v network.Vertex, position int) {
	a.chain, a.inChain[v] = append(a.chain, change{v, a.position[v]}), true
	a.set(v, position)
}

func (a *annealer) set(v network.Vertex, position int) {
	costs := a.net.Costs(v)
	a.cost += costs[position] - costs[a.position[v]]
	a.mapping[v], a.position[v] = a.net.Images(v)[position], int32(position)
}

// repair moves each neighbour of the chain that does not fit, and reports
// whether that came to an end.
func (a *annealer) repair() bool {
	for i := 0; i < len(a.chain); i++ {
		v := a.chain[i].vertex
		a.effort += len(a.net.Links(v))
		for _, link := range a.net.Links(v) {
			if a.net.Target.Fits(a.mapping[v], link.Direction, a.mapping[link.To]) {
				continue
			}
			position := a.refuge(link.To)
			if position < 0 || len(a.chain) == longestChain {
				return false
			}
			a.push(link.To, position)
		}
	}
	return true
}

// refuge returns the position of an image for v that fits the chain, is cheap,
// and upsets few other neighbours, or -1.
func (a *annealer) refuge(v network.Vertex) int {
	images, links := a.net.Images(v), a.net.Links(v)
	a.effort += len(images) * len(links) / 2
	scores := a.scores[:0]
	for _, cost := range a.net.Costs(v) {
		scores = append(scores, float64(cost))
	}
	a.scores = scores
	upset := a.typical * (0.5 + 3*a.rng.Float64())
	for _, link := range links {
		penalty := upset
		if a.inChain[link.To] {
			penalty = math.Inf(1)
		}
		partners := a.net.Target.Partners(link.Direction.Reversed()).Row(a.mapping[link.To])
		for i, image := range images {
			if !partners.Has(image) {
				scores[i] += penalty
			}
		}
	}
	best, least := -1, math.Inf(1)
	for i, score := range scores {
		if score < least {
			best, least = i, score
		}
	}
	return best
}
