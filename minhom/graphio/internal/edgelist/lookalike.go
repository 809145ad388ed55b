package edgelist

import (
	"context"
	"slices"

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
	case isDIMACS(top):
		return source.Errorf(top[0].Line, `this looks like DIMACS that does not start with a problem line such as "p edge 10 15"; %s`, override)
	case slices.ContainsFunc(top, func(row delimited.Row) bool { return row.Cells[len(row.Cells)-1] == "{" }):
		return source.Errorf(top[0].Line, "this looks like DOT or JSON that starts wrongly; %s", override)
	case l.header != nil && namesOneEnd(*l.header):
		return source.Errorf(l.header.Line, `the header names only one end; head the two columns "source" and "target", or %s`, override)
	case l.header == nil && isAdjacencyList(body):
		return source.Errorf(body[0].Line, "the rows vary in length, like lists of neighbours or a damaged METIS file; give --format metis, or %s", override)
	}
	return nil
}

// isDIMACS reports whether the rows are comments of DIMACS, or have its lines.
func isDIMACS(rows []delimited.Row) bool {
	startsWith := func(letter string, numbers int) func(delimited.Row) bool {
		return func(row delimited.Row) bool {
			return row.Cells[0] == letter && isWhole(cell(row, numbers)) && isWhole(cell(row, numbers+1))
		}
	}
	isProse := func(row delimited.Row) bool {
		return row.Cells[0] == "c" && len(row.Cells) > 2 && !isNumber(row.Cells[2])
	}
	return most(rows, startsWith("e", 1)) || most(rows, startsWith("a", 1)) ||
		slices.ContainsFunc(rows, startsWith("p", 2)) && slices.ContainsFunc(rows, startsWith("e", 1)) ||
		slices.ContainsFunc(rows, isProse) && all(rows, func(row delimited.Row) bool { return row.Cells[0] == "c" })
}

// namesOneEnd reports whether a header that names no pair of ends has half of one.
func namesOneEnd(header delimited.Row) bool {
	return slices.ContainsFunc(header.Cells, func(heading string) bool {
		return fold(heading) == "source" || fold(heading) == "target"
	})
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
