package digraph

import "iter"

// A Direction says which arcs join a vertex to a neighbour.
type Direction uint8

// The directions, as seen from the vertex.
const (
	Outward Direction = 1 << iota
	Inward
	Both = Outward | Inward
)

// Reversed returns the direction as seen from the neighbour.
func (d Direction) Reversed() Direction { return d>>1 | d<<1&Inward }

// Neighbours yields, once each and in rising order, the other vertices that an
// arc joins to v.
func (g *Digraph) Neighbours(v Vertex) iter.Seq2[Vertex, Direction] {
	return func(yield func(Vertex, Direction) bool) {
		for out, in := g.Out(v), g.In(v); len(out)+len(in) > 0; {
			var w Vertex
			var direction Direction
			switch {
			case len(in) == 0 || len(out) > 0 && out[0] < in[0]:
				w, direction, out = out[0], Outward, out[1:]
			case len(out) == 0 || in[0] < out[0]:
				w, direction, in = in[0], Inward, in[1:]
			default:
				w, direction, out, in = out[0], Both, out[1:], in[1:]
			}
			if w != v && !yield(w, direction) {
				return
			}
		}
	}
}
