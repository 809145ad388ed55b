package instancejson

import (
	"slices"
	"strings"

	"github.com/homlp/homlp/internal/suggest"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// A field is a key that an object may have, and the way to read its value.
type field struct {
	key  string
	read func()
	// ready reports whether all that read depends on has been read. Nil means
	// that it depends on nothing.
	ready func() bool
}

// readFields reads an object whose keys come in any order. A value that comes
// before it is ready is skipped, and read at the end, in the order of fields.
// In the usual order, then, the text is read only once.
func readFields(s *jsonscan.Scanner, what string, fields ...field) {
	seen := make([]bool, len(fields))
	postponed := make([]jsonscan.Offset, len(fields))
	for key := range s.Object(what + " as an object") {
		i := slices.IndexFunc(fields, func(f field) bool { return f.key == key })
		switch {
		case i < 0:
			failUnknown(s, key, what, fields)
			return
		case seen[i]:
			failRepeated(s, key)
		case fields[i].ready == nil || fields[i].ready():
			fields[i].read()
		default:
			postponed[i] = s.Offset()
			s.Skip()
		}
		seen[i] = true
	}
	for i, at := range postponed {
		if at > 0 {
			s.Revisit(at, fields[i].read)
		}
	}
}

func failUnknown(s *jsonscan.Scanner, key, what string, fields []field) {
	var keys []string
	for _, f := range fields {
		keys = append(keys, f.key)
	}
	nearest, _ := suggest.Nearest(key, slices.Values(keys))
	s.Failf(s.KeyOffset(), "%s is not a key of %s (it takes %s); the nearest is %q",
		text.Quote(key), what, strings.Join(keys, ", "), nearest)
}

func failRepeated(s *jsonscan.Scanner, key string) {
	s.Failf(s.KeyOffset(), "the key %s is repeated", text.Quote(key))
}
