package graph

import (
	"strings"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/limit"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// Named builds a graph whose vertices come in order of first mention.
type Named struct {
	Pairs
	names    []string
	position map[string]minhom.Vertex
	// byNumber[n] is 1 more than the vertex named n, or 0. It spares the map for
	// the commonest names, and its size follows the text's, whatever their values.
	byNumber []minhom.Vertex
	weights  map[minhom.Vertex]string
}

// NewNamed starts an empty graph, to be filled from a text.
func NewNamed(source *text.Source, limits limit.Limits) *Named {
	return &Named{
		Pairs:    NewPairs(limits),
		position: map[string]minhom.Vertex{},
		byNumber: make([]minhom.Vertex, min(len(source.Text)/8, 1<<25)),
		weights:  map[minhom.Vertex]string{},
	}
}

// smallNumber reads a name that has its place in byNumber.
func (b *Named) smallNumber(name string) (int, bool) {
	number, ok := text.Whole(name)
	return int(number), ok && number < int64(len(b.byNumber)) && (name[0] != '0' || name == "0")
}

// Find looks a vertex up by its cleaned name.
func (b *Named) Find(name string) (minhom.Vertex, bool) {
	number, ok := b.smallNumber(name)
	if !ok {
		v, ok := b.position[name]
		return v, ok
	}
	if b.byNumber[number] == 0 {
		return 0, false
	}
	return b.byNumber[number] - 1, true
}

// Vertex returns the vertex with a cleaned name, and adds it if it is new.
func (b *Named) Vertex(name string) (minhom.Vertex, error) {
	if v, ok := b.Find(name); ok {
		return v, nil
	}
	v, name := minhom.Vertex(len(b.names)), strings.Clone(name)
	b.names = append(b.names, name)
	if number, ok := b.smallNumber(name); ok {
		b.byNumber[number] = v + 1
	} else {
		b.position[name] = v
	}
	return v, b.limits.CheckVertices(int64(len(b.names)))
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

// Weigh records a vertex's attribute "weight", as it is written.
func (b *Named) Weigh(v minhom.Vertex, weight string) { b.weights[v] = weight }

// Graph returns what was built. An attribute "weight" may mean anything, so one
// that is not a number gets a note and not an error.
func (b *Named) Graph(source *text.Source) (*Graph, error) {
	g, err := b.graph(b.names)
	if err != nil || len(b.weights) == 0 {
		return g, source.Wrap(0, err)
	}
	weights := make([]float64, len(b.names))
	for v, name := range g.Digraph.Vertices() {
		written, ok := b.weights[v]
		if !ok {
			written = "1"
		}
		if weights[v], err = text.Weight(strings.TrimSpace(written)); err != nil {
			source.Notef(0, "the vertex weights are ignored, since %s has the weight %s", text.Quote(name), text.Quote(written))
			return g, nil
		}
	}
	if missing := len(weights) - len(b.weights); missing > 0 {
		source.Notef(0, "no weight is given for %d of the %d vertices, so it is 1", missing, len(weights))
	}
	g.Weights = weights
	return g, nil
}
