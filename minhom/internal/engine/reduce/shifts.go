package reduce

import (
	"github.com/homlp/homlp/minhom/internal/bitset"
	"github.com/homlp/homlp/minhom/internal/consistency"
	"github.com/homlp/homlp/minhom/internal/engine/network"
	"github.com/homlp/homlp/minhom/internal/engine/work"
)

// Shifts divides the lists of a piece by the components of its graph of
// options, in which two options are adjacent if their vertices are linked and
// their images fit. A mapping stays within one. For a k-min-ordering these are
// the paper's k shifts.
func Shifts(m *work.Meter, piece *network.Network) ([]bitset.Matrix, error) {
	var shifts []bitset.Matrix
	rest := piece.Lists()
	for {
		shift, whole, err := component(m, piece, rest)
		if err != nil {
			return nil, err
		}
		if whole {
			return append(shifts, rest), nil
		}
		shifts = append(shifts, shift)
		for v := range piece.Vertices() {
			rest.Row(v).Subtract(shift.Row(v))
		}
	}
}

// component grows the component of the first option in the lists. A piece is
// connected and arc consistent, so each component has an option at each vertex,
// and one that fills any list is the whole.
func component(m *work.Meter, piece *network.Network, lists bitset.Matrix) (reached bitset.Matrix, whole bool, err error) {
	reached = bitset.NewMatrix(piece.Len(), piece.Target.Len())
	reached.Row(0).Add(lists.Row(0).First())
	queued := make([]bool, piece.Len())
	reach := bitset.New(piece.Target.Len())
	for wave, next := []network.Vertex{0}, []network.Vertex(nil); len(wave) > 0; wave, next = next, wave[:0] {
		for _, v := range wave {
			if queued[v] = false; lists.Row(v).Within(reached.Row(v)) {
				return reached, true, nil
			}
			if err := m.Spend(len(piece.Images(v)) * len(piece.Links(v))); err != nil {
				return reached, false, err
			}
			for _, link := range piece.Links(v) {
				consistency.Reach(reach, reached.Row(v), piece.Target.Partners(link.Direction))
				if reach.Intersect(lists.Row(link.To)); reach.Within(reached.Row(link.To)) {
					continue
				}
				if reached.Row(link.To).Union(reach); !queued[link.To] {
					queued[link.To], next = true, append(next, link.To)
				}
			}
		}
	}
	return reached, false, nil
}
