package reduce

import (
	"slices"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// split makes a piece of each component of the live links. Its vertices are
// numbered breadth first, which keeps neighbours close in memory, and lets a
// pass over them carry news a long way whatever order the user had.
func (r *reducer) split(m *work.Meter) error {
	place := slices.Repeat([]network.Vertex{digraph.None}, r.net.Len())
	order := make([]network.Vertex, 0, r.net.Len()-len(r.out.departed))
	live := make([]bool, r.net.Ends())
	for root := range r.net.Vertices() {
		if r.gone[root] || place[root] != digraph.None {
			continue
		}
		first, options, ends := len(order), 0, 0
		place[root], order = 0, append(order, root)
		for next := first; next < len(order); next++ {
			v := order[next]
			if err := m.Spend(4 * (len(r.net.Images(v)) + len(r.net.Links(v)))); err != nil {
				return err
			}
			r.reviseNeighbours(v)
			options, ends = options+r.lists.Row(v).Len(), ends+len(r.live)
			for _, link := range r.live {
				if place[link.To] == digraph.None {
					place[link.To], order = network.Vertex(len(order)-first), append(order, link.To)
				}
			}
			markLinks(live[r.net.FirstLink(v):], r.net.Links(v), r.live)
		}
		origin := slices.Clip(order[first:])
		b := network.NewBuilder(r.net.Target, len(origin), options, ends)
		for _, v := range origin {
			if err := m.Spend(2 * (len(r.net.Images(v)) + len(r.net.Links(v)))); err != nil {
				return err
			}
			r.copyVertex(b, v, place, live[r.net.FirstLink(v):])
		}
		r.out.Pieces = append(r.out.Pieces, Piece{b.Network(), origin, network.Project(r.known, origin)})
	}
	return nil
}

// markLinks marks the position among all of each link of a subsequence.
func markLinks(marks []bool, all, some []network.Link) {
	for i, link := range all {
		if len(some) > 0 && some[0] == link {
			marks[i], some = true, some[1:]
		}
	}
}

func (r *reducer) copyVertex(b network.Builder, v network.Vertex, place []network.Vertex, live []bool) {
	list, costs := r.lists.Row(v), r.costsOf(v)
	for i, a := range r.net.Images(v) {
		if list.Has(a) {
			b.Option(a, costs[i])
		}
	}
	for i, link := range r.net.Links(v) {
		if live[i] {
			b.Link(place[link.To], link.Direction)
		}
	}
	r.out.Base += b.EndVertex()
}
