package delimited

import (
	"strings"
	"unicode"
)

// underTitle reports whether a rarer delimiter splits fewer rows than the comma
// only because of a title such as "Prices, as of May".
func (f fit) underTitle(comma fit, sample string) bool {
	title, table := sample[:f.start], sample[f.start:]
	if f.split == 0 || f.lapses > 0 || !strings.Contains(title, ", ") {
		return false
	}
	// Where commas split each row alike, the title is rather their header.
	return onlyDecimalCommas(table) || f.split > 1 && f.even == f.split && (comma.even < comma.rows || f.delimiter == Tab)
}

func onlyDecimalCommas(text string) bool {
	for i := range len(text) {
		if text[i] == ',' && (i == 0 || i+1 == len(text) || !unicode.IsDigit(rune(text[i-1])) || !unicode.IsDigit(rune(text[i+1]))) {
			return false
		}
	}
	return true
}
