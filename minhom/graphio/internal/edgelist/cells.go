package edgelist

import (
	"slices"
	"strings"

	"github.com/homlp/homlp/minhom/graphio/internal/delimited"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

func cell(row delimited.Row, column int) string {
	if column < len(row.Cells) {
		return row.Cells[column]
	}
	return ""
}

func filled(row delimited.Row) int {
	n := 0
	for _, c := range row.Cells {
		if c != "" {
			n++
		}
	}
	return n
}

// isNumber allows any mix of decimal and thousands separators.
func isNumber(cell string) bool {
	return strings.ContainsAny(cell, "0123456789") && strings.Trim(cell, "0123456789+-.,' eE") == "" && cell[0]|0x20 != 'e'
}

// isDate recognises the start of 2026-05-01, 1/5/2026 or 9:30.
func isDate(cell string) bool {
	mark := strings.IndexAny(cell, "-/:")
	return mark > 0 && mark+1 < len(cell) && isWhole(cell[:mark]) && isWhole(cell[mark+1:mark+2])
}

func isWhole(cell string) bool {
	_, ok := text.Whole(cell)
	return ok
}

func most[T any](items []T, holds func(T) bool) bool {
	lead := 0
	for _, item := range items {
		if lead--; holds(item) {
			lead += 2
		}
	}
	return lead > 0
}

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}
