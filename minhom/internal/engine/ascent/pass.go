package ascent

import (
	"math"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// Momentum is in 32nds. It builds up as in Nesterov's method.
const momentumUnit = 32

var MostMomentum, Ramp = 29, 3

// Iterate makes one pass forward, which gives a bound, and one back.
func (d *Dual) Iterate(m *work.Meter) error {
	momentum := min(MostMomentum, momentumUnit*max(d.run-1, 0)/(d.run+Ramp))
	before := d.latest
	if err := d.forward(m, network.Cost(momentum), false); err != nil {
		return err
	}
	if d.run++; d.latest < before {
		d.run = d.run/2 + 1 // it overshot
	}
	return d.backward(m)
}

// Spread makes a forward pass in which each vertex shares its costs among all
// its links. That raises the bound more slowly, but leaves each link some slack
// with which to hold its ends to their choices.
//
// Straight after it, every message is up to date, and counts from the sender's
// choice: a message is 0 where that choice is a cheapest partner.
func (d *Dual) Spread(m *work.Meter) error {
	d.run = min(d.run, 1)
	return d.forward(m, 0, true)
}

// forward visits the vertices in order.
//
// By the time of its visit, a vertex has exact messages from its earlier
// neighbours, and its choice is part of the cheapest pair of each of those
// links. So the bound is the sum, over the vertices, of the choice's cost and
// of those messages. What came from later neighbours may be anything.
func (d *Dual) forward(m *work.Meter, momentum network.Cost, toAll bool) error {
	var bound network.Cost // may wrap round on the way; the estimate says if it ends up wrong
	estimate, disagreements := 0.0, 0
	for v := range d.net.Vertices() {
		node, links, images := &d.nodes[v], d.net.Links(v), d.net.Images(v)
		k := len(images)
		if err := m.Spend(k * len(links)); err != nil {
			return err
		}
		inbox := d.inbox[node.inbox:][:k*len(links)]
		d.extrapolate(inbox[k*node.earlier:], d.previous[node.previous:], momentum)
		best := d.weigh(v, inbox)

		part := d.Scaled(d.net.Costs(v)[best])
		for i, link := range links[:node.earlier] {
			message := inbox[i*k+best]
			part += message
			if message != 0 || !d.net.Target.Fits(images[best], link.Direction, d.choice[link.To]) {
				disagreements++
			}
		}
		bound, estimate = bound+part, estimate+float64(part)

		if toAll {
			d.send(v, inbox, best, 0, len(links), len(links))
		} else {
			d.send(v, inbox, best, node.earlier, len(links), max(node.earlier, len(links)-node.earlier))
		}
	}
	if math.Abs(estimate) > float64(network.Infinite) {
		bound = network.Cost(math.Copysign(float64(network.Infinite), estimate))
	}
	d.latest, d.lower, d.disagreements = bound, max(d.lower, bound), disagreements
	return nil
}

func (d *Dual) backward(m *work.Meter) error {
	for v := network.Vertex(d.net.Len() - 1); v >= 0; v-- {
		node, degree, k := &d.nodes[v], len(d.net.Links(v)), len(d.net.Images(v))
		if err := m.Spend(k * degree); err != nil {
			return err
		}
		inbox := d.inbox[node.inbox:][:k*degree]
		d.send(v, inbox, d.weigh(v, inbox), 0, node.earlier, max(node.earlier, degree-node.earlier))
	}
	return nil
}

// extrapolate carries messages on in the direction of their last change, and
// keeps them within the limit.
func (d *Dual) extrapolate(messages, previous []network.Cost, momentum network.Cost) {
	previous = previous[:len(messages)]
	most := d.most
	for i, now := range messages {
		messages[i] = max(-most, min(most, now+(now-previous[i])*momentum/momentumUnit))
		previous[i] = now
	}
}

// weigh sets the belief of v, its costs plus all its messages, and makes the
// least its choice. It returns the choice's position.
func (d *Dual) weigh(v network.Vertex, inbox []network.Cost) (best int) {
	costs := d.net.Costs(v)
	belief, least := d.belief[:len(costs)], network.Cost(math.MaxInt64)
	for i, cost := range costs {
		sum := cost << (d.precision & 63)
		for at := i; at < len(inbox); at += len(costs) {
			sum += inbox[at]
		}
		belief[i] = sum
		if sum < least {
			best, least = i, sum
		}
	}
	d.choice[v] = d.net.Images(v)[best]
	return best
}

// send gives each link of v from first up to end one of so many parts of the
// belief, and updates the message at its far end.
//
// A link's offer is its part less its own message, counted from the choice. The
// offers of all links thus add up to at most the costs of v, which is all that
// the bound needs. Outside the list, offers stay at the limit.
func (d *Dual) send(v network.Vertex, inbox []network.Cost, best, first, end, parts int) {
	if first == end {
		return
	}
	images := d.net.Images(v)
	share, least := d.share[:len(images)], d.belief[best]
	for i, belief := range d.belief[:len(images)] {
		share[i] = network.Cost(uint64(belief-least) / uint64(parts))
	}
	outlets, links := d.outlets[d.net.FirstLink(v):][:end], d.net.Links(v)
	theirs, offer := d.theirs[d.nodes[v].theirs:], d.offer
	for _, o := range outlets[:first] {
		theirs = theirs[o.size:]
	}
	for l := first; l < end; l++ {
		own := inbox[l*len(images):][:len(images)]
		level, most := own[best], d.most
		for i, a := range images {
			offer[a] = min(share[i]-own[i]+level, most)
		}
		o := outlets[l]
		d.minimise(d.inbox[o.inbox:][:o.size], theirs[:o.size], links[l].Direction.Reversed(), images)
		theirs = theirs[o.size:]
	}
	for _, a := range images {
		offer[a] = d.most
	}
}

// minimise sets the message for each of a neighbour's images to the least offer
// among its partners in the sender's list.
func (d *Dual) minimise(message []network.Cost, theirs []uint16, back digraph.Direction, images []network.Image) {
	rows, offer := d.net.Target.Rows(back), d.offer
	cheapest := digraph.None
	for j, b := range theirs {
		row := &rows[b]
		least := min(offer[row.Few[0]], offer[row.Few[1]], offer[row.Few[2]], offer[row.Few[3]])
		rest := row.More
		if len(rest) > len(row.Few) {
			// In a dense target the cheapest offer of all is likely to be a partner.
			if cheapest == digraph.None {
				cheapest = d.cheapestOffer(images)
			}
			if d.net.Target.Fits(network.Image(b), back, cheapest) {
				least, rest = offer[cheapest], nil
			}
		}
		for _, a := range rest {
			least = min(least, offer[a])
		}
		message[j] = least
	}
}

func (d *Dual) cheapestOffer(images []network.Image) network.Image {
	cheapest := images[0]
	for _, a := range images {
		if d.offer[a] < d.offer[cheapest] {
			cheapest = a
		}
	}
	return cheapest
}
