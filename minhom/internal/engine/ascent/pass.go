package ascent

import (
	"math"

	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// Momentum is in 64ths. It builds up as in Nesterov's method.
const momentumUnit = 64

var MostMomentum, Ramp = 58, 1

// Iterate makes one pass forward, which gives a bound, and one back, over the
// vertices that are awake.
func (d *Dual) Iterate(m *work.Meter) error {
	momentum := min(MostMomentum, momentumUnit*max(d.run-1, 0)/(d.run+Ramp))
	before := d.latest
	if err := d.forward(m, network.Cost(momentum), false); err != nil {
		return err
	}
	if d.run++; d.latest < before {
		d.run = d.run/2 + 1 // it overshot
	}
	d.wakeObjectors()
	return d.backward(m)
}

// Spread wakes every vertex, and makes a forward pass in which each shares its
// costs among all its links. That raises the bound more slowly, but leaves each
// link some slack with which to hold its ends to their choices.
//
// Straight after it, every message is up to date, and counts from the sender's
// choice: a message is 0 where that choice is a cheapest partner.
func (d *Dual) Spread(m *work.Meter) error {
	d.wakeAll()
	d.run = min(d.run, 1)
	return d.forward(m, 0, true)
}

// forward visits the vertices in order.
//
// By the time of its visit, a vertex has exact messages from the neighbours that
// are earlier or asleep, and its choice is part of the cheapest pair of each of
// those links. So the bound is the sum, over the vertices, of the choice's cost
// and of those messages. What came from the other neighbours may be anything.
func (d *Dual) forward(m *work.Meter, momentum network.Cost, toAll bool) error {
	// The bound may wrap round on the way; the estimate says if it ends up wrong.
	bound, estimate := d.asleepCost, float64(d.asleepCost)
	d.disagreements = 0
	for _, v := range d.awake {
		node, links, images := &d.nodes[v], d.net.Links(v), d.net.Images(v)
		k := len(images)
		if err := m.Spend(k * len(links)); err != nil {
			return err
		}
		inbox := d.inbox[node.inbox:][:k*len(links)]
		earlier, later, asleep := d.sortLinks(v)
		for _, l := range later {
			d.extrapolate(inbox[l*k:][:k], d.previous[node.previous+(l-node.earlier)*k:], momentum)
		}
		best := d.weigh(v, inbox)

		part := d.Scaled(d.net.Costs(v)[best])
		for _, l := range earlier {
			if part += inbox[l*k+best]; !d.holds(inbox[l*k+best], images[best], links[l]) {
				d.disagreements++
			}
		}
		for _, l := range asleep {
			if part += inbox[l*k+best]; !d.holds(inbox[l*k+best], images[best], links[l]) {
				d.disagreements++
				d.objectors = append(d.objectors, links[l].To)
			}
		}
		bound, estimate = bound+part, estimate+float64(part)

		if toAll {
			d.send(v, inbox, best, d.positions[:len(links)], len(links))
		} else {
			d.send(v, inbox, best, later, max(len(earlier), len(later)))
		}
	}
	if math.Abs(estimate) > float64(network.Infinite) {
		bound = network.Cost(math.Copysign(float64(network.Infinite), estimate))
	}
	d.latest, d.lower = bound, max(d.lower, bound)
	return nil
}

func (d *Dual) backward(m *work.Meter) error {
	for i := len(d.awake) - 1; i >= 0; i-- {
		v := d.awake[i]
		size := len(d.net.Links(v)) * len(d.net.Images(v))
		if err := m.Spend(size); err != nil {
			return err
		}
		if earlier, later, _ := d.sortLinks(v); len(earlier) > 0 {
			inbox := d.inbox[d.nodes[v].inbox:][:size]
			d.send(v, inbox, d.weigh(v, inbox), earlier, max(len(earlier), len(later)))
		}
	}
	return nil
}

// holds reports whether the choice at the far end of a link is a cheapest
// partner for an image, given the image's message from that link.
func (d *Dual) holds(message network.Cost, a network.Image, link network.Link) bool {
	return message == 0 && d.net.Target.Fits(a, link.Direction, d.choice[link.To])
}
