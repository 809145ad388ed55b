package reduce

import (
	"github.com/homlp/homlp/minhom/internal/bitset"
	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/engine/network"
)

// fold removes a vertex with at most one live link. Whatever image its
// neighbour takes, it takes the cheapest that fits, so the neighbour can pay.
func (r *reducer) fold(v network.Vertex) {
	d := departure{vertex: v, anchor: network.Link{To: digraph.None}, firstChoice: len(r.out.choices)}
	r.gone[v] = true
	if len(r.live) == 0 {
		r.out.Base += r.options[0].cost
		r.out.choices = append(r.out.choices, r.options[0].image)
		r.out.departed = append(r.out.departed, d)
		return
	}
	d.anchor = r.live[0]
	r.out.departed = append(r.out.departed, d)

	w, partners := d.anchor.To, r.net.Target.Partners(d.anchor.Direction)
	unpaid, paying := r.scratch[0], r.scratch[1]
	copy(unpaid, r.lists.Row(w))
	for _, o := range r.options {
		copy(paying, unpaid)
		if paying.Intersect(partners.Row(o.image)); paying.Empty() {
			continue
		}
		r.out.choices = append(r.out.choices, o.image)
		for b := range paying.All() {
			r.costsOf(w)[r.net.Position(w, b)] += o.cost
			unpaid.Remove(b)
		}
	}
	if r.thorough || len(r.net.Links(w)) <= hubDegree {
		r.push(w)
	}
}

// removeDominated removes each image of v that can always give way to one that
// costs no more, and reports whether there was any.
func (r *reducer) removeDominated(v network.Vertex) bool {
	list, before := r.lists.Row(v), len(r.options)
	// An image goes only for the sake of one that is still in the list, so of
	// two that dominate each other one stays.
	noDearer := r.scratch[0]
	copy(noDearer, list)
	removed := 0
	for i, tied := before-1, before; i >= 0; i-- {
		o := r.options[i]
		for ; r.options[tied-1].cost > o.cost; tied-- {
			noDearer.Remove(r.options[tied-1].image)
		}
		if r.hasSubstitute(o.image, noDearer) {
			list.Remove(o.image)
			noDearer.Remove(o.image)
			removed++
		}
	}
	if removed > 0 {
		return true
	}
	for _, o := range r.options[r.enough(list):] {
		list.Remove(o.image)
		removed++
	}
	return removed > 0
}

// hasSubstitute reports whether some other candidate fits every image, of any
// live neighbour, that a fits.
func (r *reducer) hasSubstitute(a network.Image, candidates bitset.Set) bool {
	substitutes := r.scratch[1]
	copy(substitutes, candidates)
	substitutes.Remove(a)
	for direction := digraph.Outward; direction <= digraph.Both; direction++ {
		s := &r.sides[direction]
		if s.links == 0 {
			continue
		}
		partners, back := r.net.Target.Partners(direction).Row(a), r.net.Target.Partners(direction.Reversed())
		// A partner with no loop does not fit itself. That settles a colouring at once.
		for i, loopless := range r.net.Target.Loopless() {
			substitutes[i] &^= partners[i] & s.facing[i] & loopless
		}
		for b := range partners.Shared(s.facing) {
			if substitutes.Intersect(back.Row(b)); substitutes.Empty() {
				return false
			}
		}
	}
	return !substitutes.Empty()
}

// enough returns how many of its cheapest images a vertex needs. If its
// neighbours together can rule out at most k images, one of the cheapest k+1 is
// always free: a vertex of degree d needs only d+1 colours.
func (r *reducer) enough(list bitset.Set) int {
	size, ruledOut := len(r.options), 0
	for direction := digraph.Outward; direction <= digraph.Both; direction++ {
		s := &r.sides[direction]
		if s.links == 0 {
			continue
		}
		back, most := r.net.Target.Partners(direction.Reversed()), 0
		for b := range s.facing.All() {
			most = max(most, size-list.CountShared(back.Row(b)))
			if ruledOut+most*s.links+1 >= size {
				return size
			}
		}
		ruledOut += most * s.links
	}
	return ruledOut + 1
}

// repairKnown moves v, if the known mapping uses an image that it has just
// lost, to the cheapest that fits. Dominance promises one that costs no more.
func (r *reducer) repairKnown(v network.Vertex) {
	list := r.lists.Row(v)
	if r.known == nil || list.Has(r.known[v]) {
		return
	}
	fitting := r.scratch[0]
	copy(fitting, list)
	for _, link := range r.live {
		fitting.Intersect(r.net.Target.Partners(link.Direction.Reversed()).Row(r.known[link.To]))
	}
	for _, o := range r.options {
		if fitting.Has(o.image) {
			r.known[v] = o.image
			return
		}
	}
}
