// Package graph gathers the vertices and arcs that a parser finds, within the
// limits. Its errors have no position: the parser adds the line.
package graph

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/limit"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// A Graph is what a file holds.
type Graph struct {
	Digraph *minhom.Digraph
	Weights []float64 // of the vertices, or nil
}

// A Kind says whether a pair of vertices is joined one way or both.
type Kind bool

// The kinds.
const (
	Arc  Kind = false
	Edge Kind = true
)

// Settings are the user's choices that reach a parser.
type Settings struct {
	Limits limit.Limits
	// Unstated is the kind of a pair where the file does not say.
	Unstated Kind
}

// A Reader parses one format.
type Reader func(context.Context, *text.Source, Settings) (*Graph, error)

// pairs is the part that the two builders share.
type pairs struct {
	limits limit.Limits
	arcs   []minhom.Arc
}

// Join adds an arc, or for an edge both.
func (p *pairs) Join(from, to minhom.Vertex, kind Kind) error {
	if cap(p.arcs)-len(p.arcs) < 2 {
		p.arcs = slices.Grow(p.arcs, len(p.arcs)+2) // append would grow by quarters, and copy far more
	}
	p.arcs = append(p.arcs, minhom.Arc{From: from, To: to})
	if kind == Edge && from != to {
		p.arcs = append(p.arcs, minhom.Arc{From: to, To: from})
	}
	return p.limits.CheckArcs(int64(len(p.arcs)))
}

// Arcs returns the arcs in the order they came, repeats included.
func (p *pairs) Arcs() []minhom.Arc { return p.arcs }

func (p *pairs) graph(names []string) (*Graph, error) {
	digraph, err := minhom.NewDigraph(names, p.arcs)
	if err != nil {
		return nil, err
	}
	return &Graph{Digraph: digraph}, nil
}

// Numbered builds a graph whose header gives the number of vertices. Nothing is
// allocated for them until the whole file has proved sound.
type Numbered struct {
	pairs
	first, count int64
}

// NewNumbered starts a graph on count vertices, named from first upwards.
func NewNumbered(first, count int64, limits limit.Limits) (*Numbered, error) {
	if err := limits.CheckVertices(count); err != nil {
		return nil, err
	}
	return &Numbered{pairs: pairs{limits: limits}, first: first, count: count}, nil
}

// Vertex returns the vertex that a field numbers.
func (b *Numbered) Vertex(field string) (minhom.Vertex, error) {
	number, ok := text.Whole(field)
	if !ok {
		return 0, fmt.Errorf("expected a vertex number, found %s", text.Found(field))
	}
	if number < b.first || number >= b.first+b.count {
		return 0, fmt.Errorf("there is no vertex %s: the header allows %d to %d", text.Quote(field), b.first, b.first+b.count-1)
	}
	return minhom.Vertex(number - b.first), nil
}

// Pair reads two vertex numbers.
func (b *Numbered) Pair(fields *text.Fields) (from, to minhom.Vertex, err error) {
	if from, err = b.Vertex(fields.Next()); err == nil {
		to, err = b.Vertex(fields.Next())
	}
	return from, to, err
}

// NoteOpenEnd warns of the one cut that a header's counts cannot show: inside
// the last number of the file.
func (b *Numbered) NoteOpenEnd(source *text.Source) {
	last := source.Text[strings.LastIndexAny(source.Text, " \t\n")+1:]
	if number, ok := text.Whole(last); ok && number > 0 && 10*number < b.first+b.count {
		source.Notef(source.LineAt(len(source.Text)), "the last line has no line end; if the file was cut short, its %s is wrong", last)
	}
}

// Graph returns what was built.
func (b *Numbered) Graph() (*Graph, error) {
	names := make([]string, b.count)
	for i := range names {
		names[i] = strconv.FormatInt(b.first+int64(i), 10)
	}
	return b.graph(names)
}

// Named builds a graph whose vertices come in order of first mention.
type Named struct {
	pairs
	names    []string
	position map[string]minhom.Vertex
	// byNumber[n] is 1 more than the vertex named n, or 0. It spares the map for
	// the commonest names.
	byNumber []minhom.Vertex
}

// NewNamed starts an empty graph.
func NewNamed(limits limit.Limits) *Named {
	return &Named{pairs: pairs{limits: limits}, position: map[string]minhom.Vertex{}}
}

// Vertex returns the vertex with a cleaned name, and adds it if it is new.
func (b *Named) Vertex(name string) (minhom.Vertex, error) {
	const mostByNumber = 1 << 23
	number, ok := text.Whole(name)
	if ok && number < mostByNumber && (name[0] != '0' || name == "0") {
		return b.vertexByNumber(int(number), name)
	}
	if v, ok := b.position[name]; ok {
		return v, nil
	}
	v, err := b.add(name)
	if err == nil {
		b.position[b.names[v]] = v
	}
	return v, err
}

func (b *Named) vertexByNumber(number int, name string) (minhom.Vertex, error) {
	if number >= len(b.byNumber) {
		b.byNumber = append(b.byNumber, make([]minhom.Vertex, number+1-len(b.byNumber))...)
	}
	if known := b.byNumber[number]; known != 0 {
		return known - 1, nil
	}
	v, err := b.add(name)
	if err == nil {
		b.byNumber[number] = v + 1
	}
	return v, err
}

func (b *Named) add(name string) (minhom.Vertex, error) {
	if name == "" {
		return 0, errors.New("a vertex has an empty name")
	}
	b.names = append(b.names, strings.Clone(name))
	return minhom.Vertex(len(b.names) - 1), b.limits.CheckVertices(int64(len(b.names)))
}

// JoinNames adds an arc or an edge, and whichever of its ends is new.
func (b *Named) JoinNames(from, to string, kind Kind) error {
	u, err := b.Vertex(from)
	if err != nil {
		return err
	}
	v, err := b.Vertex(to)
	if err != nil {
		return err
	}
	return b.Join(u, v, kind)
}

// Names returns the names so far, by vertex.
func (b *Named) Names() []string { return b.names }

// Graph returns what was built.
func (b *Named) Graph() (*Graph, error) { return b.graph(b.names) }
