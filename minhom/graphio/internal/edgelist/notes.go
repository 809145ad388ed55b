package edgelist

import (
	"slices"

	"github.com/homlp/homlp/minhom/graphio/internal/delimited"
	"github.com/homlp/homlp/minhom/graphio/internal/names"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// noteLayout says what was assumed about the top of the file.
func (p *parser) noteLayout(top []delimited.Row) {
	doubtful := func(row delimited.Row) bool {
		if p.header == nil {
			return !row.Marked && row.Line < p.firstLine
		}
		return !row.Marked && row.Line < p.header.Line && p.hasEnds(row) && len(row.Cells) == len(p.header.Cells)
	}
	if p.counted > 0 {
		p.source.Notef(p.firstLine-1, "read as the numbers of vertices and edges")
		return
	}
	if i := slices.IndexFunc(top, doubtful); i >= 0 {
		p.source.Notef(top[i].Line, "read as a title, and not as part of the graph")
	}
	switch _, _, counts := p.firstRowCounts(); {
	case p.counting:
		p.source.Notef(p.header.Line, "the rows have one cell more than the header; if their first only numbers them, give it a heading")
	case p.headerRecurs() && p.named:
		p.source.Notef(p.header.Line, "read as the header, though a vertex has the same name as a column")
	case p.header != nil && !p.named:
		p.source.Notef(p.header.Line, "read as the header, with the ends in columns %d and %d; if that is wrong, head them %q and %q",
			p.from+1, p.to+1, "source", "target")
	case p.header != nil && p.rows == 0:
		p.source.Notef(p.header.Line, "read as the header, and no row follows it")
	case p.header != nil || p.rows < 2:
	case all(p.body(top), p.mayBeTriple):
		p.source.Notef(p.firstLine, `%s was read as a vertex; if it only joins two, add the header "source kind target"`, text.Quote(p.first[p.to]))
	case p.firstRowStandsAlone():
		p.source.Notef(p.firstLine, `read as part of the graph; if this is a header, name its columns "source" and "target"`)
	case counts:
		p.source.Notef(p.firstLine, `read as part of the graph; if this line counts the vertices and edges, put "# " before it`)
	}
}

// mayBeTriple reports whether a row is like "a calls b", with the same word in
// the middle as the first row.
func (p *parser) mayBeTriple(row delimited.Row) bool {
	middle, last := cell(row, p.to), cell(row, p.to+1)
	return middle == p.first[p.to] && !isNumber(middle) && filled(row) == 3 && last != "" && last != "{}" && isNumber(last) == isNumber(cell(row, p.from))
}

// noteRows says what was passed over in the rows.
func (p *parser) noteRows() {
	if p.unevenLine != 0 {
		p.source.Notef(p.unevenLine, "not every row has %d columns; only columns %d and %d were read, so put in quotes any name that holds the separator",
			p.width, p.from+1, p.to+1)
	}
	if p.commented != 0 {
		p.source.Notef(p.commented, `what follows " # " was read as a comment`)
	}
	if p.skipped != 0 {
		p.source.Notef(p.skipped, "read as a comment; if it is a row, put its first name in quotes")
	}
	for _, name := range p.builder.Names() {
		if whole := names.Whole(name); whole != name {
			if _, ok := p.builder.Find(whole); ok {
				p.source.Notef(0, "%s and %s were read as two vertices", text.Quote(whole), text.Quote(name))
				break
			}
		}
	}
	if p.preamble.bipartite {
		p.source.Notef(0, "the two sides of this graph are numbered apart, so their vertices are named L1, L2, … and R1, R2, …")
	}
}
