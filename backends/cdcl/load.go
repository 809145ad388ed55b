package cdcl

import (
	"context"
	"errors"

	"github.com/homlp/homlp/model/sat"
)

// clausesPerCheck is how many clauses a pass over them handles between looks
// at the context.
const clausesPerCheck = 1 << 12

var errTooLarge = errors.New("cdcl: the clauses need more than the 8 GiB that the solver can address")

// load copies the formula into the search. It stops early if the context ends,
// after which the search must not report anything.
func (s *search) load(ctx context.Context, formula *sat.Formula) error {
	words, count := 0, 0
	occurrences := make([]int32, len(s.watches))
	for original := range formula.Clauses() {
		if count++; count%clausesPerCheck == 0 && ctx.Err() != nil {
			return nil
		}
		words += headerSize + len(original)
		for _, l := range original[:min(2, len(original))] {
			occurrences[internal(l)]++
		}
	}
	if words >= int(noClause) {
		return errTooLarge
	}
	s.arena = make(arena, 0, words+words/8)
	room := make([]watch, 2*count)
	for l, size := range occurrences {
		s.watches[l], room = room[:0:size], room[size:]
	}

	var literals []literal
	for original := range formula.Clauses() {
		if count--; count%clausesPerCheck == 0 && ctx.Err() != nil {
			return nil
		}
		literals = literals[:0]
		for _, l := range original {
			literals = append(literals, internal(l))
		}
		s.addOriginal(literals)
	}
	return nil
}

// addOriginal adds a clause before anything has been propagated.
func (s *search) addOriginal(literals []literal) {
	switch {
	case len(literals) > 1:
		s.attach(s.arena.add(literals, 0))
	case len(literals) == 0 || s.values[literals[0]] == isFalse:
		s.refuted = true
	case s.values[literals[0]] == unset:
		s.assign(literals[0], noClause)
	}
}
