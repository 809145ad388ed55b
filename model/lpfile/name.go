package lpfile

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"

	"github.com/homlp/homlp/model"
)

// longestName leaves room below CBC's limit of 100 for a suffix.
const longestName = 64

// A namer gives labels names that every reader accepts, and that differ even to
// a reader that ignores case.
type namer struct {
	taken map[string]bool // in lower case
	// legend holds the names from which the label cannot be read off.
	legend []legendEntry
}

type legendEntry struct {
	name  string
	label model.Label
}

// name returns the label as name(about,about), with each byte that is not safe
// as %XX. A name that is too long or taken ends in a tilde and a number, which
// is distinct since no other tilde is written.
func (n *namer) name(label model.Label) string {
	name, plain := spell(label)
	if misleads(name) {
		name, plain = "_"+name, false
	}
	if len(name) > longestName {
		name, plain = name[:longestName]+"~"+strconv.Itoa(len(n.taken)), false
	} else if n.taken[strings.ToLower(name)] {
		name += "~" + strconv.Itoa(len(n.taken))
	}
	n.taken[strings.ToLower(name)] = true
	if !plain {
		n.legend = append(n.legend, legendEntry{name, label})
	}
	return name
}

// spell also reports whether the label needed no escape.
func spell(label model.Label) (name string, plain bool) {
	text, plain := make([]byte, 0, longestName), true
	write := func(part string) {
		for _, b := range []byte(part[:min(len(part), longestName+1)]) {
			if 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '_' || b == '.' {
				text = append(text, b)
			} else {
				text, plain = fmt.Appendf(text, "%%%02X", b), false
			}
		}
	}
	write(label.Name)
	separator := byte('(')
	for _, about := range label.About {
		text, separator = append(text, separator), ','
		write(about)
	}
	if len(label.About) > 0 {
		text = append(text, ')')
	}
	return string(text), plain
}

// keywords are the words that some reader of either format gives a meaning.
const keywords = " min minimize minimise minimum max maximize maximise maximum subject such to that st s.t. st. " +
	"bound bounds free gen general generals int integer integers bin binary binaries semi semis sos sos1 sos2 s1 s2 " +
	"lazy user pwl pwlobj gencons scenario end e name objsense objname rows columns rhs ranges endata marker "

// misleads reports whether a reader might take the name for a keyword, a number
// or an exponent. Some read any word that starts with inf or nan as a number.
func misleads(name string) bool {
	lower := strings.ToLower(name)
	return name == "" || strings.ContainsAny(name[:1], "0123456789.(%") ||
		len(name) > 1 && lower[0] == 'e' && strings.ContainsAny(lower[1:2], "0123456789e") ||
		strings.HasPrefix(lower, "inf") || strings.HasPrefix(lower, "nan") ||
		!strings.HasSuffix(name, ")") && strings.Contains(keywords, " "+lower+" ")
}

// writeLegend writes, as comments, each label that is not plain to see in its
// name. A long label goes on in further quoted pieces.
func (n *namer) writeLegend(w *bufio.Writer, comment string) {
	for _, entry := range n.legend {
		lead := entry.name + " is"
		for _, piece := range quotedPieces(entry.label.String()) {
			fmt.Fprintf(w, "%s %s %s\n", comment, lead, piece)
			lead = "  and"
		}
	}
}

// quotedPieces cuts a text between characters, into pieces that stay short even
// if each byte needs an escape.
func quotedPieces(text string) []string {
	const bytesPerPiece = 40
	var pieces []string
	start := 0
	for end := range text {
		if end-start >= bytesPerPiece {
			pieces, start = append(pieces, strconv.Quote(text[start:end])), end
		}
	}
	return append(pieces, strconv.Quote(text[start:]))
}
