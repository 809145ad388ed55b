package nodelink

import (
	"slices"

	"github.com/homlp/homlp/internal/suggest"
	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/graph"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/names"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

type link struct {
	from, to label
	kind     graph.Kind
}

func (p *parser) readLinks() {
	for range p.Array("a list of links") {
		at, l := p.Offset(), link{kind: p.kind}
		if p.Peek() == jsonscan.Array {
			p.readPair(&l)
		} else {
			p.fields("a link", func(key string) { p.readLinkField(&l, key) })
		}
		if !l.from.given || !l.to.given {
			p.Failf(at, `a link needs both a "source" and a "target"`)
		}
		p.join(at, p.vertex(l.from), p.vertex(l.to), l.kind)
	}
}

// readPair reads a link as a list: two ends, and perhaps a weight.
func (p *parser) readPair(l *link) {
	for i := range p.Array("a pair") {
		switch i {
		case 0:
			p.readLabel(&l.from)
		case 1:
			p.readLabel(&l.to)
		case 2:
			p.Skip()
		default:
			p.Failf(p.Offset(), "a link holds two ends and at most a weight, and this one has more")
		}
	}
}

func (p *parser) readLinkField(l *link, key string) {
	switch {
	case key == "source", key == "from", key == "src":
		p.readEnd(&l.from)
	case key == "target", key == "to", key == "dst":
		p.readEnd(&l.to)
	case (key == "directed" || key == "undirected") && p.Peek() == jsonscan.Bool:
		l.kind = graph.Kind(p.Bool("true or false") == (key == "undirected"))
	default:
		p.Skip()
	}
}

// readEnd also takes the whole node that D3 puts there once a layout has run.
func (p *parser) readEnd(end *label) {
	if p.Peek() != jsonscan.Object || end.given {
		p.readLabel(end)
		return
	}
	n := p.readNode(node{})
	if *end = n.id; !end.given {
		*end = n.name
	}
	end.isNumber = false
}

// readAdjacency reads the other form of NetworkX: for each node, its neighbours.
func (p *parser) readAdjacency() {
	const what = "a list of neighbours for each node"
	start, lists, nodes := p.Offset(), 0, len(p.builder.Names())
	for from := range p.Array(what) {
		lists++
		for range p.Array(what) {
			at, n := p.Offset(), p.readNode(node{})
			if !n.id.given {
				p.Failf(at, `this neighbour has no "id"`)
			}
			p.join(at, minhom.Vertex(from), p.vertex(n.id), p.kind)
		}
	}
	if lists != nodes {
		p.Failf(start, "there are %d nodes, and %d lists of neighbours", nodes, lists)
	}
}

// vertex finds the end of a link. Only a file with no list of nodes may bring
// in new ones.
func (p *parser) vertex(end label) minhom.Vertex {
	if p.Err() != nil {
		return 0
	}
	known := p.builder.Names()
	if p.nodesAt == absent {
		v, err := p.builder.Vertex(end.name)
		p.Fail(end.at, err)
		return v
	}
	if end.isNumber && p.byPosition {
		place, ok := text.Whole(names.Whole(end.name))
		if !ok || place >= int64(len(known)) {
			p.Failf(end.at, "%s is not a place in the list of %d nodes, which counts from 0", text.Quote(end.name), len(known))
		}
		return minhom.Vertex(place)
	}
	v, ok := p.builder.Find(end.name)
	if !ok && end.isNumber {
		v, ok = p.builder.Find(names.Whole(end.name))
	}
	if !ok {
		p.Fail(end.at, suggest.NotAVertex(end.name, "graph", slices.Values(known)))
	}
	return v
}
