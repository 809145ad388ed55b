package table

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Mark is the character between the whole and the fractional part of a number.
type Mark byte

// The decimal marks. The zero Mark is one that is not known.
const (
	Point Mark = '.'
	Comma Mark = ','
)

// other returns the mark that groups thousands where m is the decimal mark.
func (m Mark) other() Mark {
	if m == Point {
		return Comma
	}
	return Point
}

// A numeral is a number as a person wrote it, taken apart.
type numeral struct {
	negative bool
	currency rune   // or 0
	digits   string // with their separators
	exponent string // such as "e+5", or empty
}

// takeApart takes off a cell's sign, currency sign and exponent. Brackets, or a
// minus at the end, make a number negative, as in accounts.
func takeApart(cell string) (n numeral) {
	cell = strings.Map(halfWidth, cell)
	if inner, ok := strings.CutSuffix(cell, "-"); ok {
		cell, n.negative = inner, true
	} else if inner, ok := strings.CutPrefix(cell, "("); ok && strings.HasSuffix(inner, ")") {
		cell, n.negative = inner[:len(inner)-1], true
	}
	signed := n.negative
	for range 2 { // a sign and a currency, in either order
		switch r, size := utf8.DecodeRuneInString(cell); {
		case !signed && strings.ContainsRune("+-−–", r):
			cell, signed, n.negative = cell[size:], true, r != '+'
		case n.currency == 0 && unicode.Is(unicode.Sc, r):
			cell, n.currency = strings.TrimLeft(cell[size:], " "), r
		}
	}
	if r, size := utf8.DecodeLastRuneInString(cell); n.currency == 0 && unicode.Is(unicode.Sc, r) {
		cell, n.currency = strings.TrimRight(cell[:len(cell)-size], " "), r
	}
	if e := strings.IndexAny(cell, "eE"); e >= 0 {
		cell, n.exponent = cell[:e], cell[e:]
	}
	n.digits = cell
	return n
}

// halfWidth maps the digits and signs that East Asian keyboards type to ASCII.
func halfWidth(r rune) rune {
	if '！' <= r && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// plain returns the number as Go writes one, if it is a number under the mark.
func (n numeral) plain(mark Mark) (string, bool) {
	whole, fraction, _ := strings.Cut(n.digits, string(rune(mark)))
	if !isDigits(whole) && n.exponent == "" {
		whole = ungroup(whole, mark)
	}
	power := strings.TrimLeft(n.exponent, "eE+-")
	if !isDigits(whole) || !isDigits(fraction) || whole+fraction == "" || !isDigits(power) || (power == "") != (n.exponent == "") {
		return "", false
	}
	if n.negative {
		whole = "-" + whole
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return whole + fraction + n.exponent, true
}

// ungroup takes the separators out of "1,234,567", or "12,34,567" as in India.
// It returns as it is anything that is not grouped so.
func ungroup(whole string, mark Mark) string {
	separator, _ := utf8.DecodeRuneInString(strings.TrimLeft(whole, "0123456789"))
	if separator != rune(mark.other()) && !strings.ContainsRune(" '’_", separator) {
		return whole
	}
	groups := strings.Split(whole, string(separator))
	first, last := groups[0], groups[len(groups)-1]
	if first == "" || len(first) > 3 || first[0] == '0' || len(last) != 3 {
		return whole
	}
	for _, group := range groups[1 : len(groups)-1] {
		if len(group) != len(groups[1]) || len(group) != 3 && (len(group) != 2 || len(first) > 2) {
			return whole
		}
	}
	return strings.Join(groups, "")
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// forbids reports whether a cell is one of the words that forbid a pair.
func forbids(cell string) bool {
	switch strings.ToLower(strings.TrimPrefix(cell, "+")) {
	case "inf", "infinity", "∞", "forbidden":
		return true
	}
	return false
}

// isCost reports whether a cell is a cost under either mark.
func isCost(cell string) bool {
	n := takeApart(cell)
	_, withPoint := n.plain(Point)
	_, withComma := n.plain(Comma)
	return withPoint || withComma || forbids(cell)
}
