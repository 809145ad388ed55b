package edgelist

import (
	"slices"
	"strconv"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/delimited"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// secondThoughts returns a better layout, where the whole file shows that its
// first row was misjudged.
func (p *parser) secondThoughts(top []delimited.Row) (layout, bool) {
	if !p.certain && p.headerRecurs() {
		return headless(top), true
	}
	vertices, edges, ok := p.firstRowCounts()
	// Where the count of edges could be a vertex, the row is as good an edge as any.
	if !ok || edges <= vertices {
		return layout{}, false
	}
	l := p.layout
	_, l.fromZero = p.builder.Find("0")
	l.counted, l.firstLine = vertices, l.firstLine+1
	return l, true
}

// headerRecurs reports whether a heading is also the name of a vertex, which
// suggests that the row was no header.
func (p *parser) headerRecurs() bool {
	if p.header == nil {
		return false
	}
	from, to := cell(*p.header, p.from), cell(*p.header, p.to)
	return slices.ContainsFunc(p.builder.Names(), func(name string) bool { return name == from || name == to })
}

// firstRowStandsAlone reports whether the first row has two words that no other
// row has, as an unknown header would. Those words are vertices 0 and 1.
func (p *parser) firstRowStandsAlone() bool {
	leaves := func(arc minhom.Arc) bool { return (arc.From <= 1) != (arc.To <= 1) }
	return !isNumber(p.first[p.from]) && !isNumber(p.first[p.to]) && len(p.builder.Names()) > 2 &&
		p.first[p.from] != p.first[p.to] && !slices.ContainsFunc(p.builder.Arcs(), leaves)
}

// firstRowCounts reports whether the first row fits the others as "VERTICES
// EDGES", or as the size line of a Matrix Market file that lost its banner.
func (p *parser) firstRowCounts() (vertices, edges int64, ok bool) {
	if p.header != nil || p.rows < 3 || len(p.first) != 2 && (len(p.first) != 3 || p.first[0] != p.first[1]) {
		return 0, 0, false
	}
	vertices, _ = text.Whole(p.first[0])
	edges, _ = text.Whole(p.first[len(p.first)-1])
	inRange := func(v minhom.Vertex) bool {
		number, whole := text.Whole(p.builder.Names()[v])
		return whole && number <= vertices
	}
	arcs := p.builder.Arcs()
	return vertices, edges, edges == p.rows-1 && all(arcs[min(2, len(arcs)):], func(arc minhom.Arc) bool {
		return inRange(arc.From) && inRange(arc.To)
	})
}

// declareCounted adds the vertices that a first row counts, isolated or not.
func (p *parser) declareCounted() error {
	first := int64(1)
	if p.fromZero {
		first = 0
	}
	for i := range p.counted {
		if _, err := p.builder.Vertex(strconv.FormatInt(first+i, 10)); err != nil {
			return err
		}
	}
	return nil
}
