package edgelist

import (
	"slices"
	"strings"
	"unicode"

	"github.com/homlp/homlp/minhom/graphio/internal/delimited"
)

// endHeadings pairs the words that head the two ends, the best first. The first
// certainHeadings of them are unlikely to be an arc.
var endHeadings = [][2]string{
	{"source", "target"},
	{"from", "to"},
	{"src", "dst"},
	{"src", "dest"},
	{"src", "tgt"},
	{"src", "trg"},
	{"source", "destination"},
	{"source", "dest"},
	{"origin", "destination"},
	{"origin", "dest"},
	{"tail", "head"},
	{"start", "end"},
	{"parent", "child"},
	{"caller", "callee"},
	{"sender", "receiver"},
	{"sender", "recipient"},
	{"predecessor", "successor"},
	{"node1", "node2"},
	{"nodea", "nodeb"},
	{"vertex1", "vertex2"},
	{"id1", "id2"},
}

const certainHeadings = 10

// byHeadings returns the layout under a row, if the row names the two ends.
func byHeadings(row delimited.Row) (layout, bool) {
	folded := make([]string, len(row.Cells))
	for i, heading := range row.Cells {
		folded[i] = fold(heading)
	}
	for _, suffix := range []string{"", "id", "node", "nodeid", "vertex", "name"} {
		for rank, pair := range endHeadings {
			from, to := slices.Index(folded, pair[0]+suffix), slices.Index(folded, pair[1]+suffix)
			if from >= 0 && to >= 0 {
				return layout{
					firstLine: row.Line + 1, from: from, to: to, kind: none,
					header: &row, named: true, certain: rank < certainHeadings,
				}, true
			}
		}
	}
	return layout{}, false
}

// fold keeps a heading's letters and digits, in lower case.
func fold(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}
