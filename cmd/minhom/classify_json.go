package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/homlp/homlp/minhom"
)

// A classesWriter streams JSON, since a majority's table has a row for each
// triple of vertices.
type classesWriter struct {
	*bufio.Writer
	quoted []string // each vertex's name, as JSON
}

// writeClassesJSON takes a nil target for one that was never read.
func writeClassesJSON(w io.Writer, target *minhom.Digraph, classes *minhom.Classification) error {
	out := classesWriter{Writer: bufio.NewWriter(w)}
	if target != nil {
		for _, name := range target.Vertices() {
			out.quoted = append(out.quoted, quoteJSON(name))
		}
	}
	separator := "{"
	for _, q := range questions(classes) {
		fmt.Fprintf(out, "%s\n  %q: ", separator, q.key)
		out.membership(q.Membership)
		separator = ","
	}
	fmt.Fprint(out, "\n}\n")
	return out.Flush()
}

func quoteJSON(text string) string {
	quoted, _ := json.Marshal(text) // a string always can be
	return string(quoted)
}

func (w classesWriter) membership(m minhom.Membership) {
	holds := "null"
	if m.Holds == minhom.Yes || m.Holds == minhom.No {
		holds = fmt.Sprint(m.Holds == minhom.Yes)
	}
	fmt.Fprint(w, `{"holds": `+holds)
	field := func(key string, present bool, value string) {
		if present {
			fmt.Fprintf(w, ", %q: %s", key, value)
		}
	}
	field("order", m.Order != nil, w.list(m.Order))
	field("parts", m.Parts != nil, w.lists(m.Parts))
	field("orders", m.Orders != nil, w.lists(m.Orders))
	field("pair", m.Pair != nil, w.list(m.Pair))
	field("triple", m.Triple != nil, w.list(m.Triple))
	if m.Table != nil {
		w.table(m.Table)
	}
	fmt.Fprint(w, "}")
}

func (w classesWriter) list(vertices []minhom.Vertex) string {
	items := make([]string, len(vertices))
	for i, v := range vertices {
		items[i] = w.quoted[v]
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (w classesWriter) lists(lists [][]minhom.Vertex) string {
	items := make([]string, len(lists))
	for i, list := range lists {
		items[i] = w.list(list)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// table writes the rows that share their first two vertices on one line.
func (w classesWriter) table(value func(a, b, c minhom.Vertex) minhom.Vertex) {
	fmt.Fprint(w, `, "table": [`)
	n, separator := minhom.Vertex(len(w.quoted)), "\n    "
	for a := range n {
		for b := range n {
			start := "[" + w.quoted[a] + "," + w.quoted[b] + ","
			for c := range n {
				row := append(append(w.AvailableBuffer(), separator...), start...)
				row = append(append(row, w.quoted[c]...), ',')
				_, _ = w.Write(append(append(row, w.quoted[value(a, b, c)]...), ']')) // Flush reports it
				separator = ","
			}
			separator = ",\n    "
		}
	}
	fmt.Fprint(w, "]")
}
