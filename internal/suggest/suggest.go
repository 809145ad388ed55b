// Package suggest words the error for a name that is not known.
package suggest

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"
)

const (
	// mostListed is the largest number of names that an error spells out.
	mostListed = 8
	// mostCompared is how many characters of two names are compared.
	mostCompared = 64
)

// NotAVertex returns an error such as
//
//	"v4" is not a vertex of the target (it has v1, v2, v3); the nearest is "v1"
func NotAVertex(name, role string, names iter.Seq[string]) error {
	var listed []string
	for known := range names {
		if listed = append(listed, known); len(listed) > mostListed {
			break
		}
	}
	has := ""
	switch all := strings.Join(listed, ", "); {
	case len(listed) == 0:
		return fmt.Errorf("%q is not a vertex of the %s, which is empty", name, role)
	case len(listed) <= mostListed && !strings.ContainsFunc(all, func(r rune) bool { return r < ' ' }):
		has = " (it has " + all + ")"
	}
	nearest, _ := Nearest(name, names)
	return fmt.Errorf("%q is not a vertex of the %s%s; the nearest is %q", name, role, has, nearest)
}

// Nearest returns the first of the names that is the fewest edits from name,
// letter case aside, or false if there are none.
func Nearest(name string, names iter.Seq[string]) (nearest string, ok bool) {
	wanted, least := strings.ToLower(name), 0
	for candidate := range names {
		if d := distance(differing(wanted, strings.ToLower(candidate))); !ok || d < least {
			nearest, least, ok = candidate, d, true
		}
	}
	return nearest, ok
}

// differing returns the first characters of two names after those that they
// share, which in paths and web addresses are many.
func differing(a, b string) (restA, restB []rune) {
	shared := 0
	for shared < min(len(a), len(b)) && a[shared] == b[shared] {
		shared++
	}
	for shared > 0 && shared < len(a) && !utf8.RuneStart(a[shared]) {
		shared--
	}
	start := func(rest string) []rune {
		runes := []rune(rest[:min(len(rest), utf8.UTFMax*mostCompared)])
		return runes[:min(len(runes), mostCompared)]
	}
	return start(a[shared:]), start(b[shared:])
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	var rows [3][mostCompared + 1]uint8
	older, old, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		row[j] = uint8(j)
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = uint8(i + 1)
		for j := range b {
			edits := min(old[j+1], row[j], old[j]) + 1
			if a[i] == b[j] {
				edits = old[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				edits = min(edits, older[j-1]+1)
			}
			row[j+1] = edits
		}
	}
	return int(row[len(b)])
}
