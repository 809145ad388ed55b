package edgelist

import (
	"context"
	"slices"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/delimited"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// RefuseLookalikes returns an error for a table of another kind, whose first
// two columns would make a graph that its author never meant.
func RefuseLookalikes(ctx context.Context, source *text.Source) error {
	const override = "if it is an edge list, give --format edgelist"
	top, err := readTop(ctx, delimited.New(source))
	if err != nil {
		return err
	}
	l, ok := findLayout(source, top)
	if !ok || l.named {
		return nil
	}
	switch body := l.body(top); {
	case isMatrix(body):
		return source.Errorf(body[0].Line, "this looks like an adjacency matrix; list its arcs, one on each row, or %s", override)
	case l.header == nil && isAdjacencyList(body):
		return source.Errorf(body[0].Line, "the rows vary in length, like lists of neighbours or a damaged METIS file; give --format metis, or %s", override)
	}
	return nil
}

// isMatrix reports whether rows of zeros and ones, with or without labels, are
// about as many as they are long.
func isMatrix(rows []delimited.Row) bool {
	if len(rows) < 3 {
		return false
	}
	width := len(rows[0].Cells)
	if width < 3 || len(rows) > width+1 || len(rows) < min(width-1, topRows-1) {
		return false
	}
	return all(rows[1:], func(row delimited.Row) bool {
		return len(row.Cells) == width && all(row.Cells[1:], func(c string) bool {
			return slices.Contains([]string{"0", "1", "0.0", "1.0"}, c)
		})
	})
}

// isAdjacencyList reports whether rows of whole numbers have three lengths or more.
func isAdjacencyList(rows []delimited.Row) bool {
	widths := map[int]bool{}
	for _, row := range rows {
		if !all(row.Cells, isWhole) {
			return false
		}
		widths[len(row.Cells)] = true
	}
	return len(widths) > 2
}

// noteLayout says what was assumed about the top of the file.
func (p *parser) noteLayout(top []delimited.Row) {
	doubtful := func(row delimited.Row) bool {
		if p.header == nil {
			return !row.Marked && row.Line < p.firstLine
		}
		return !row.Marked && row.Line < p.header.Line && p.hasEnds(row) && len(row.Cells) == len(p.header.Cells)
	}
	if i := slices.IndexFunc(top, doubtful); i >= 0 {
		p.source.Notef(top[i].Line, "read as a title, and not as part of the graph")
	}
	switch {
	case p.header != nil && !p.named:
		p.source.Notef(p.header.Line, "read as the header; columns %d and %d were taken as source and target", p.from+1, p.to+1)
	case p.header != nil && p.rows == 0:
		p.source.Notef(p.header.Line, "read as the header, and no row follows it")
	case p.header != nil || p.rows < 2:
	case p.firstRowStandsAlone():
		p.source.Notef(p.firstLine, `read as part of the graph; if this is a header, name its columns "source" and "target"`)
	case p.firstRowCounts():
		p.source.Notef(p.firstLine, `read as part of the graph; if this line counts the vertices and edges, put "# " before it`)
	}
}

// noteRows says what was passed over in the rows.
func (p *parser) noteRows() {
	if p.unevenLine != 0 {
		p.source.Notef(p.unevenLine, "not every row has %d columns; only columns %d and %d were read, so put in quotes any name that holds the separator",
			p.width, p.from+1, p.to+1)
	}
	if p.skipped != 0 {
		p.source.Notef(p.skipped, "read as a comment; if it is a row, put its first name in quotes")
	}
	if p.preamble.bipartite {
		p.source.Notef(0, "the two sides of this graph are numbered apart, so their vertices are named L1, L2, … and R1, R2, …")
	}
}

// firstRowStandsAlone reports whether the first row has two words that no other
// row has, as an unknown header would. Those words are vertices 0 and 1.
func (p *parser) firstRowStandsAlone() bool {
	leaves := func(arc minhom.Arc) bool { return (arc.From <= 1) != (arc.To <= 1) }
	return !isNumber(p.first[p.from]) && !isNumber(p.first[p.to]) && len(p.builder.Names()) > 2 &&
		!slices.ContainsFunc(p.builder.Arcs(), leaves)
}

// firstRowCounts reports whether the first row may be "VERTICES EDGES".
func (p *parser) firstRowCounts() bool {
	vertices, _ := text.Whole(p.first[0])
	edges, _ := text.Whole(p.first[len(p.first)-1])
	return edges == p.rows-1 && int64(len(p.builder.Names())) <= vertices+2 && vertices > 1
}
