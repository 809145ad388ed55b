package dimacs

import (
	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/graph"
)

// A listing sums up the order in which a file gives its pairs.
type listing struct {
	count            int64
	last             minhom.Vertex // the first end of the last pair
	unsorted         bool          // by first end
	upward, downward bool          // some pair has its lesser end first; its greater
	directed         bool
}

func (l *listing) add(from, to minhom.Vertex, kind graph.Kind) {
	l.count++
	l.unsorted = l.unsorted || from < l.last
	l.upward = l.upward || from < to
	l.downward = l.downward || from > to
	l.directed = l.directed || kind == graph.Arc
	l.last = from
}

// room bounds how many more edges on n vertices could follow in the same order.
func (l *listing) room(n int64) int64 {
	later := n - int64(l.last)
	switch {
	case l.unsorted:
		return n*(n-1)/2 - l.count
	case !l.downward:
		return later * (later - 1) / 2
	}
	return later * (n - 1)
}

// checkNoneMissing refuses a file with fewer pairs than its header promises.
// Some published headers count each edge twice. That is believed only where
// the file cannot be the first half of a longer one.
func (p *parser) checkNoneMissing() error {
	if p.listed.count >= p.pairs {
		return nil
	}
	advice := ""
	if 2*p.listed.count == p.pairs && !p.listed.directed {
		if p.listed.count > 2 && p.listed.room(p.vertices) < p.listed.count && !p.repeatsAnEdge() {
			p.source.Notef(p.headerLine, "the header counts each of the %d edges twice", p.listed.count)
			return nil
		}
		advice = "; if the header counts each edge twice, halve its count"
	}
	return p.source.Errorf(p.source.LastLine(), "the file is cut short: it has %d of the %d edges that line %d promises%s",
		p.listed.count, p.pairs, p.headerLine, advice)
}

// repeatsAnEdge reports whether an edge is listed both ways, as it is in the
// first half of a file that lists them all so.
func (p *parser) repeatsAnEdge() bool {
	if !p.listed.upward || !p.listed.downward {
		return false
	}
	seen := map[minhom.Arc]bool{}
	for _, arc := range p.builder.Arcs() {
		seen[arc] = true
	}
	return int64(len(seen)) < p.builder.Joined()
}

func distinctEdges(g *minhom.Digraph) int64 {
	var count int64
	for arc := range g.Arcs() {
		if arc.From <= arc.To || !g.HasArc(arc.To, arc.From) {
			count++
		}
	}
	return count
}
