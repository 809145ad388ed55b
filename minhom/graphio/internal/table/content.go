package table

import (
	"slices"

	"github.com/homlp/homlp/minhom/graphio/internal/sheet"
)

// chooseLayout goes by the headings, and where those fail by what the columns hold.
func (t *table) chooseLayout(head []sheet.Row, shapes Shapes) (layout, error) {
	l, err := t.findLayout(head)
	holdsImage := func(row sheet.Row) bool { return row.Line >= l.firstLine && t.isImage(row.Cell(l.image)) }
	if err == nil && (l.shape != long || slices.ContainsFunc(head, holdsImage)) {
		return l, nil
	}
	for i, header := range head {
		if slices.ContainsFunc(header.Cells, t.isImage) || slices.ContainsFunc(header.Cells, isCost) {
			break
		}
		if i+1 < len(head) && slices.ContainsFunc(head[i+1].Cells, isCost) {
			if found, ok := t.layoutByContent(header, head[i+1:], shapes); ok {
				return found, nil
			}
		}
	}
	return l, err
}

// layoutByContent looks for exactly one column of vertices, at most one of
// images, and one of costs. A column with no heading numbers the rows.
func (t *table) layoutByContent(header sheet.Row, rows []sheet.Row, shapes Shapes) (layout, bool) {
	columns := filled(header)
	take := func(is func(cell string) bool) []int {
		var taken []int
		columns = slices.DeleteFunc(columns, func(column int) bool {
			holds := mostly(rows, column, is)
			if holds {
				taken = append(taken, column)
			}
			return holds
		})
		return taken
	}
	vertices, images, costs := take(t.isVertex), take(t.isImage), take(isCost)
	if len(vertices) != 1 || len(images) > 1 || len(costs) != 1 {
		return layout{}, false
	}
	l := layout{shape: weighted, firstLine: header.Line + 1, vertex: vertices[0], costs: []costColumn{{column: costs[0]}}}
	switch cost := header.At(costs[0]); {
	case len(images) == 1:
		l.shape, l.image = long, images[0]
		t.sheet.Notef(header.Line, "took %v, %v and %v for the headings of vertex, image and cost", header.At(l.vertex), header.At(l.image), cost)
	case shapes&Weights != 0 && columnOf(header, imageWords) < 0:
		t.sheet.Notef(header.Line, "took %v and %v for the headings of vertex and weight", header.At(l.vertex), cost)
	default:
		return layout{}, false
	}
	return l.expect(append(filled(header), 0)...), true
}

// mostly reports whether something holds for over half of a column.
func mostly(rows []sheet.Row, column int, is func(cell string) bool) bool {
	count := 0
	for _, row := range rows {
		if is(row.Cell(column)) {
			count++
		}
	}
	return 2*count > len(rows)
}

// numbersRows reports whether a column only numbers the rows under the first,
// before a column of vertices whose names cannot be costs.
func (t *table) numbersRows(rows []sheet.Row, column int) bool {
	heading, rows := rows[0].Cell(column), rows[1:]
	if t.isImage(heading) || !isWord(heading, indexWords) {
		return false
	}
	isName := func(cell string) bool { return t.isVertex(cell) && !isCost(cell) }
	return mostly(rows, column, func(cell string) bool { return cell != "" && isDigits(cell) }) && mostly(rows, column+1, isName)
}
