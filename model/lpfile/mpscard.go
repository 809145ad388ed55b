package lpfile

import (
	"fmt"
	"strings"
)

// A card is a line of data, in the six fields of fixed MPS. Any may be empty.
type card struct {
	kind  string // of a row or a bound
	name  string // of a row, a column or a set
	pairs [2]pair
}

type pair struct{ name, value string }

func cardOf(fields [6]string) card {
	return card{fields[0], fields[1], [2]pair{{fields[2], fields[3]}, {fields[4], fields[5]}}}
}

// split returns the fields of a line, and checks that they are the ones that
// the section calls for.
func (r *mpsReader) split(line string) (card, error) {
	split := r.splitFree
	if r.fixed {
		split = r.splitFixed
	}
	fields, ok := split(line)
	c := cardOf(fields)
	first, second := c.pairs[0], c.pairs[1]
	shape := "a name, and then one or two pairs of a row and a number"
	switch r.section { //nolint:exhaustive // the other sections that have cards share a shape
	case rowsSection:
		shape = "a type and a name"
		ok = ok && c.kind != "" && c.name != "" && c.pairs == [2]pair{}
	case boundsSection:
		shape = "a type, a set, a column and a number"
		ok = ok && c.kind != "" && first.name != "" && second == pair{} && (first.value != "" || !needsValue(c.kind))
	default:
		ok = ok && c.kind == "" && first.name != "" && first.value != "" && (second.name == "") == (second.value == "")
	}
	if ok {
		return c, nil
	}
	if r.fixed {
		shape += ", in the columns of fixed MPS like the lines before it"
	}
	return card{}, fmt.Errorf("a line of %s needs %s; this one is %s", r.section, shape, quote(strings.TrimSpace(line)))
}

// splitFixed cuts a line at the fixed columns. Only space may lie between the
// fields, and from column 73 a punched card has its serial number.
func (r *mpsReader) splitFixed(line string) (fields [6]string, ok bool) {
	cut := func(from, to int) string { return strings.Trim(line[min(from, len(line)):min(to, len(line))], " ") }
	end := 0
	for i, span := range [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}} {
		field := cut(span[0], span[1])
		if cut(end, span[0]) != "" || strings.Contains(field, "\t") {
			return fields, false
		}
		if (i == 2 || i == 4) && r.isComment(field) {
			return fields, true
		}
		fields[i], end = field, span[1]
	}
	return fields, cut(end, 72) == "" && len(line) <= 80
}

// splitFree cuts a line at its spaces, and tells from their number whether the
// name of the set was left out.
func (r *mpsReader) splitFree(line string) (fields [6]string, ok bool) {
	words := make([]string, 0, len(fields))
	for word := range strings.FieldsSeq(line) {
		if len(words) >= 2 && r.isComment(word) {
			break
		}
		if len(words) == len(fields)-1 {
			return fields, false
		}
		words = append(words, word)
	}
	switch {
	case r.section == boundsSection && r.omitsSet(words):
		fields[0] = words[0]
		copy(fields[2:], words[1:])
	case r.section == rowsSection || r.section == boundsSection:
		copy(fields[:], words)
	case r.section == columnsSection || len(words)%2 == 1:
		copy(fields[1:], words)
	default:
		copy(fields[2:], words)
	}
	return fields, true
}

// omitsSet reports whether a bound's type is followed at once by its column.
func (r *mpsReader) omitsSet(words []string) bool {
	if len(words) != 3 {
		return len(words) < 3
	}
	_, secondIsColumn := r.position[words[1]]
	_, thirdIsColumn := r.position[words[2]]
	if needsValue(words[0]) {
		return secondIsColumn || !thirdIsColumn
	}
	return secondIsColumn && !thirdIsColumn
}

// isComment reports whether a dollar sign starts a comment, and not a name.
func (r *mpsReader) isComment(field string) bool {
	if !strings.HasPrefix(field, "$") {
		return false
	}
	_, isRow := r.rowPosition[field]
	_, isColumn := r.position[field]
	return !isRow && !isColumn
}

func needsValue(kind string) bool {
	switch strings.ToUpper(kind) {
	case "FR", "MI", "PL", "BV", "SC", "SI":
		return false
	}
	return true
}
