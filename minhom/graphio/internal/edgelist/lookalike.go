package edgelist

import (
	"context"
	"slices"
	"strings"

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
	case isMatrix(body), isLabelledMatrix(top):
		return source.Errorf(body[0].Line, "this looks like an adjacency matrix; list its arcs, one on each row, or %s", override)
	case isDIMACS(top):
		return source.Errorf(top[0].Line, `this looks like DIMACS that does not start with a problem line such as "p edge 10 15"; %s`, override)
	case slices.ContainsFunc(top, func(row delimited.Row) bool { return row.Cells[len(row.Cells)-1] == "{" }):
		return source.Errorf(top[0].Line, "this looks like DOT or JSON that starts wrongly; %s", override)
	case l.header != nil && namesOneEnd(*l.header):
		return source.Errorf(l.header.Line, `the header names only one end; head the two columns "source" and "target", or %s`, override)
	case all(body, l.hasStrayMark):
		return source.Errorf(body[0].Line, "the names would be %s and %s; delete the punctuation around them, or %s",
			text.Quote(cell(body[0], l.from)), text.Quote(cell(body[0], l.to)), override)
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

// isLabelledMatrix reports whether the first row names the rows below it, and
// those hold only numbers and ticks.
func isLabelledMatrix(rows []delimited.Row) bool {
	corner, labels, rows := rows[0].Cells[0], rows[0].Cells[1:], rows[1:]
	if isNumber(corner) || len(labels) < 2 || len(rows) != min(len(labels), topRows-1) {
		return false
	}
	isEntry := func(c string) bool {
		return isNumber(c) || slices.Contains([]string{"", "x", "true", "false", "yes", "no"}, strings.ToLower(c))
	}
	seen := map[string]bool{}
	return all(rows, func(row delimited.Row) bool {
		label := row.Cells[0]
		isNew := !seen[label]
		seen[label] = true
		return isNew && slices.Contains(labels, label) && all(row.Cells[1:], isEntry)
	})
}

// hasStrayMark recognises what is left of "(1, 2)", "1: 2" or "1 2;" in the
// ends of a row.
func (l layout) hasStrayMark(row delimited.Row) bool {
	from, to := cell(row, l.from), cell(row, l.to)
	opens := strings.IndexAny(from, "([{") == 0 && !strings.ContainsAny(from, ")]}")
	return to != "" && (opens || strings.HasSuffix(from, ":") != strings.HasSuffix(to, ":") || strings.HasSuffix(to, ";") && !strings.HasSuffix(from, ";"))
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
