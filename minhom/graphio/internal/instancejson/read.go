// Package instancejson reads and writes an instance as one JSON object:
//
//	{"target": {"vertices": ["out", "in"], "edges": [["out", "in"], ["in", "in"]]},
//	 "input": {"vertices": 3, "arcs": [[0, 1]], "edges": [[1, 2]]},
//	 "costs": [[0, 4], [0, 2.5], [null, 1]],
//	 "lists": {"0": ["out", "in"]}}
package instancejson

import (
	"context"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/cost"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/limit"
	"github.com/homlp/homlp/minhom/graphio/internal/names"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// Read reads an instance.
func Read(ctx context.Context, source *text.Source, limits limit.Limits) (*minhom.Instance, error) {
	r := reader{Scanner: jsonscan.New(ctx, source, limits)}
	start := r.Offset()
	hasBoth := func() bool { return r.input != nil && r.target != nil }
	withBoth := func(read func()) func() {
		return func() {
			if hasBoth() {
				read()
			}
		}
	}
	readFields(r.Scanner, "an instance",
		field{"target", func() { r.target = r.readDigraph("target") }, nil},
		field{"input", func() { r.input = r.readDigraph("input") }, nil},
		field{"default_costs", withBoth(r.readDefaults), hasBoth},
		field{"costs", withBoth(r.readCosts), hasBoth},
		field{"lists", withBoth(r.readLists), func() bool { return false }},
	)
	switch {
	case r.target == nil:
		r.Failf(start, `the instance has no "target"`)
	case r.input == nil:
		r.Failf(start, `the instance has no "input"`)
	default:
		r.completeCosts()
	}
	if err := r.End(); err != nil {
		return nil, err
	}
	return &minhom.Instance{Input: r.input.Digraph, Target: r.target.Digraph, Costs: r.costs}, nil
}

// IsInstance reports whether a text is an object with a key of an instance.
func IsInstance(ctx context.Context, source *text.Source, limits limit.Limits) bool {
	s := jsonscan.New(ctx, source, limits)
	for key := range s.Object("an object") {
		switch key {
		case "target", "input", "costs", "default_costs", "lists":
			return true
		}
		s.Skip()
	}
	return false
}

// ReadTarget reads the target of an instance, and only the syntax of the rest.
func ReadTarget(ctx context.Context, source *text.Source, limits limit.Limits) (*minhom.Digraph, error) {
	s := jsonscan.New(ctx, source, limits)
	start := s.Offset()
	var target *minhom.Digraph
	readFields(s, "an instance",
		field{"target", func() { target = ReadDigraph(s, "target") }, nil},
		field{"input", s.Skip, nil},
		field{"default_costs", s.Skip, nil},
		field{"costs", s.Skip, nil},
		field{"lists", s.Skip, nil},
	)
	if target == nil {
		s.Failf(start, `the instance has no "target"`)
	}
	return target, s.End()
}

type reader struct {
	*jsonscan.Scanner
	input, target *names.Index

	store     *cost.Store
	costs     [][]float64
	defaults  []float64
	costsAt   jsonscan.Offset // of "costs", or else of "default_costs"
	unchecked []placedRow     // rows that were objects, and may have gaps
	complete  bool            // completeCosts has run
}

func (r *reader) readDigraph(role string) *names.Index {
	if g := ReadDigraph(r.Scanner, role); g != nil {
		return names.NewIndex(g, role)
	}
	return nil
}

// readLists reads "lists", after all the costs.
func (r *reader) readLists() {
	r.completeCosts()
	if r.costs == nil {
		r.costs = make([][]float64, r.input.NumVertices())
	}
	store := cost.NewStore(r.target.NumVertices(), 0, r.Limits())
	seen := make([]bool, len(r.costs))
	var list []minhom.Vertex
	for key := range r.Object("an object that gives vertices their lists") {
		at := r.KeyOffset()
		v, ok := r.find(r.input, key, at)
		if !ok {
			return
		}
		if seen[v] {
			failRepeated(r.Scanner, key)
		}
		seen[v], list = true, r.readList(list[:0])
		row, err := store.Restrict(r.costs[v], list)
		r.Fail(at, err)
		r.costs[v] = row
	}
}

func (r *reader) readList(list []minhom.Vertex) []minhom.Vertex {
	for range r.Array("a list of images") {
		at := r.Offset()
		name, isNumber := readName(r.Scanner)
		if _, exact := r.target.Vertex(name); isNumber && !exact {
			name = names.Whole(name)
		}
		if a, ok := r.find(r.target, name, at); ok {
			list = append(list, a)
		}
	}
	return list
}

// find looks a name up, or stops the scanner.
func (r *reader) find(index *names.Index, name string, at jsonscan.Offset) (minhom.Vertex, bool) {
	v, ok := index.Find(name)
	if !ok {
		r.Fail(at, index.Unknown(name))
	}
	return v, ok
}
