package instancejson

import (
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/homlp/homlp/internal/suggest"
	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/graph"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/names"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// ReadDigraph reads an object with the keys "vertices", "arcs" and "edges". The
// role, such as "input", is for errors. It returns nil if the scanner stops.
func ReadDigraph(s *jsonscan.Scanner, role string) *minhom.Digraph {
	r := digraphReader{Scanner: s, role: role, pairs: graph.NewPairs(s.Limits())}
	start := s.Offset()
	declared := func() bool { return r.declared }
	readFields(s, "the "+role,
		field{"vertices", r.readVertices, nil},
		field{"arcs", func() { r.readPairs(graph.Arc) }, declared},
		field{"edges", func() { r.readPairs(graph.Edge) }, declared},
	)
	if s.Err() != nil {
		return nil
	}
	g, err := minhom.NewDigraph(r.names, r.pairs.Arcs())
	s.Fail(start, err)
	return g
}

type digraphReader struct {
	*jsonscan.Scanner
	role     string
	declared bool  // "vertices" has been read
	count    int64 // what "vertices" said, if it is a count
	names    []string
	position map[string]minhom.Vertex // not used with a count
	pairs    graph.Pairs
}

func (r *digraphReader) readVertices() {
	const what = "a list of names, or a count"
	r.declared = true
	if r.Peek() == jsonscan.Number {
		r.readCount(what)
		return
	}
	for range r.Array(what) {
		at := r.Offset()
		name, _ := readName(r.Scanner)
		if _, taken := r.position[name]; taken {
			r.Failf(at, "two vertices of the %s are named %s", r.role, text.Quote(name))
		}
		r.add(at, name)
	}
}

func (r *digraphReader) readCount(what string) {
	at, written := r.Offset(), r.Number(what)
	count, _ := strconv.ParseFloat(written, 64)
	count = min(count, 1<<62)
	if r.count = int64(count); count < 0 || float64(r.count) != count {
		r.Failf(at, "%s is not a count of vertices", text.Quote(written))
	}
	if r.Fail(at, r.Limits().CheckVertices(r.count)); r.Err() == nil {
		r.names = names.Counting(int(r.count))
	}
}

func (r *digraphReader) add(at jsonscan.Offset, name string) minhom.Vertex {
	if r.position == nil {
		r.position = map[string]minhom.Vertex{}
	}
	name = strings.Clone(name) // lets the text go
	v := minhom.Vertex(len(r.names))
	r.position[name], r.names = v, append(r.names, name)
	r.Fail(at, r.Limits().CheckVertices(int64(len(r.names))))
	return v
}

func (r *digraphReader) readPairs(kind graph.Kind) {
	for range r.Array("a list of pairs") {
		at := r.Offset()
		ends := r.readPair()
		if err := r.pairs.Join(ends[0], ends[1], kind); err != nil {
			r.Fail(at, err)
		}
	}
}

func (r *digraphReader) readPair() (ends [2]minhom.Vertex) {
	at := r.Offset()
	var numbers [2]int64
	if r.count > 0 && jsonscan.Naturals(r.Scanner, numbers[:]) {
		if n := max(numbers[0], numbers[1]); n >= r.count {
			r.Failf(at, `"%d" is not a vertex of the %s, whose %d vertices are named 0 to %d`, n, r.role, r.count, r.count-1)
		}
		return [2]minhom.Vertex{minhom.Vertex(numbers[0]), minhom.Vertex(numbers[1])}
	}
	length := 0
	for range r.Array(`a pair such as ["a", "b"]`) {
		if length++; length > len(ends) {
			r.Failf(at, "a pair holds two vertices, and this one has more")
			break
		}
		ends[length-1] = r.readEnd()
	}
	if length < len(ends) {
		r.Failf(at, "a pair holds two vertices, and this one has %d", length)
	}
	return ends
}

// readEnd reads one vertex of a pair.
func (r *digraphReader) readEnd() minhom.Vertex {
	at := r.Offset()
	name, isNumber := readName(r.Scanner)
	v, ok := r.find(name)
	if !ok && isNumber {
		name = names.Whole(name)
		v, ok = r.find(name)
	} else if !ok && r.declared {
		v, ok = r.find(text.Clean(name))
	}
	switch {
	case ok || r.Err() != nil:
	case r.declared:
		r.Fail(at, suggest.NotAVertex(name, r.role, slices.Values(r.names)))
	default:
		v = r.add(at, name)
	}
	return v
}

func (r *digraphReader) find(name string) (minhom.Vertex, bool) {
	if r.count == 0 {
		v, ok := r.position[name]
		return v, ok
	}
	n, err := strconv.Atoi(name)
	return minhom.Vertex(n), err == nil && n >= 0 && n < len(r.names) && r.names[n] == name
}

// readName reads a string, with its accents composed, or a number as it is written.
func readName(s *jsonscan.Scanner) (name string, isNumber bool) {
	const what = "the name of a vertex"
	if s.Peek() == jsonscan.Number {
		return s.Number(what), true
	}
	return norm.NFC.String(s.String(what)), false
}
