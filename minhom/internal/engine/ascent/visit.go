package ascent

import (
	"math"
	"math/bits"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/engine/network"
)

// A visitor is what one thread needs to visit vertices.
type visitor struct {
	*Dual
	tally
	effort    int
	objectors []network.Vertex // asleep, and about to wake

	belief []network.Cost // by position in a list
	offer  []network.Cost // by image
	sorted []int          // by link
}

// padding keeps the scratch of two threads out of one cache line.
const padding = 16

func (d *Dual) newVisitor() *visitor {
	w := &visitor{
		Dual:   d,
		belief: make([]network.Cost, d.longest+padding),
		offer:  make([]network.Cost, d.net.Target.Len()+padding),
		sorted: make([]int, len(d.positions)+padding),
	}
	for a := range w.offer {
		w.offer[a] = network.Infinite
	}
	return w
}

// extrapolate carries a message on in the direction of its last change, and
// keeps it within the limit.
func (w *visitor) extrapolate(message, previous []network.Cost, momentum network.Cost) {
	previous = previous[:len(message)]
	most := w.most
	for i, now := range message {
		message[i] = max(-most, min(most, now+(now-previous[i])*momentum/momentumUnit))
		previous[i] = now
	}
}

// weigh sets the belief of v, its costs plus all its messages, and makes the
// least its choice. It returns the choice's position.
func (w *visitor) weigh(v network.Vertex, inbox []network.Cost) (best int) {
	costs := w.net.Costs(v)
	belief, precision := w.belief[:len(costs)], w.precision&63
	for i, cost := range costs {
		belief[i] = cost << precision
	}
	for ; len(inbox) >= len(belief); inbox = inbox[len(belief):] {
		for i, message := range inbox[:len(belief)] {
			belief[i] += message
		}
	}
	least := network.Cost(math.MaxInt64)
	for _, sum := range belief {
		least = min(least, sum)
	}
	for belief[best] != least {
		best++
	}
	w.choice[v] = w.net.Images(v)[best]
	return best
}

// send gives each of the listed links of v one of so many parts of the belief,
// and updates the message at its far end.
//
// A link's offer is its part less its own message, counted from the choice. The
// offers of all links thus add up to at most the costs of v, which is all that
// the bound needs. Outside the list, offers stay infinite.
//
// The limit applies to the part, and never to the offer. An offer must cancel the
// link's message in full, or the choice would not be in the link's cheapest pair,
// as sleep, cores and [Dual.Forced] all take it to be.
func (w *visitor) send(v network.Vertex, inbox []network.Cost, best int, positions []int, parts int) {
	if len(positions) == 0 {
		return
	}
	images := w.net.Images(v)
	share, least := w.belief[:len(images)], w.belief[best]
	// Multiplying by a reciprocal that is rounded down never gives too much.
	reciprocal := math.MaxUint64 / uint64(parts)
	for i, belief := range share {
		part, _ := bits.Mul64(uint64(belief-least), reciprocal)
		share[i] = min(network.Cost(part), w.most)
	}
	outlets, links := w.outlets[w.net.FirstLink(v):], w.net.Links(v)
	offer := w.offer
	for _, l := range positions {
		own := inbox[l*len(images):][:len(images)]
		level := own[best]
		for i, a := range images {
			offer[a] = share[i] - own[i] + level
		}
		theirs := w.theirs[outlets[l].theirs:outlets[l+1].theirs]
		w.minimise(w.inbox[outlets[l].inbox:], theirs, links[l].Direction.Reversed(), images)
	}
	for _, a := range images {
		offer[a] = network.Infinite
	}
}

// minimise sets the message for each of a neighbour's images to the least offer
// among its partners in the sender's list.
func (w *visitor) minimise(message []network.Cost, theirs []uint16, back digraph.Direction, images []network.Image) {
	rows, offer := w.net.Target.Rows(back), w.offer
	message = message[:len(theirs)]
	crowded := false
	for j, b := range theirs {
		row := &rows[b]
		message[j] = min(offer[row.Few[0]], offer[row.Few[1]], offer[row.Few[2]], offer[row.Few[3]])
		crowded = crowded || row.Crowded
	}
	if crowded {
		w.minimiseCrowded(message, theirs, back, images)
	}
}

// minimiseCrowded completes minimise for images with more than four partners.
func (w *visitor) minimiseCrowded(message []network.Cost, theirs []uint16, back digraph.Direction, images []network.Image) {
	rows, offer := w.net.Target.Rows(back), w.offer
	cheapest := digraph.None
	for j, b := range theirs {
		rest, least := rows[b].More, message[j]
		if len(rest) > len(rows[b].Few) {
			// In a dense target the cheapest offer of all is likely to be a partner.
			if cheapest == digraph.None {
				cheapest = w.cheapestOffer(images)
			}
			if w.net.Target.Fits(network.Image(b), back, cheapest) {
				least, rest = offer[cheapest], nil
			}
		}
		for _, a := range rest {
			least = min(least, offer[a])
		}
		message[j] = least
	}
}

func (w *visitor) cheapestOffer(images []network.Image) network.Image {
	cheapest := images[0]
	for _, a := range images {
		if w.offer[a] < w.offer[cheapest] {
			cheapest = a
		}
	}
	return cheapest
}
