package cdcl

import (
	"cmp"
	"context"
	"slices"
)

const (
	lastingGlue = 2 // clauses up to this glue are never deleted
	usefulGlue  = 6 // clauses up to this glue survive two reductions after a use
)

func creditFor(glue int) literal {
	if glue <= usefulGlue {
		return 2
	}
	return 1
}

// noteUse credits a learnt clause that took part in a conflict.
func (s *search) noteUse(c clause) {
	if glue := s.arena.glue(c); glue > lastingGlue {
		glue = min(glue, s.glueOf(s.arena.literals(c)))
		s.arena[c+glueWord], s.arena[c+creditWord] = literal(glue), creditFor(glue)
	}
}

// reduce deletes the less promising of the learnt clauses. If the context ends
// meanwhile, the search must not go on.
func (s *search) reduce(ctx context.Context) {
	s.backtrack(0)
	s.schedule.reduced(s.conflicts, len(s.arena))
	var candidates []clause
	for c := clause(0); c < s.arena.end(); c = s.arena.next(c) {
		switch credit := &s.arena[c+creditWord]; {
		case s.arena.glue(c) <= lastingGlue:
		case *credit > 1:
			*credit--
		default:
			candidates = append(candidates, c)
		}
	}
	slices.SortFunc(candidates, func(c, d clause) int {
		return cmp.Or(
			cmp.Compare(s.arena[d+creditWord], s.arena[c+creditWord]),
			cmp.Compare(s.arena.glue(c), s.arena.glue(d)),
			cmp.Compare(s.arena[c+sizeWord], s.arena[d+sizeWord]),
			cmp.Compare(d, c))
	})
	for rank, c := range candidates {
		if s.arena[c+creditWord] = 0; rank >= len(candidates)/2 {
			s.arena[c+creditWord] = deleted
		}
	}
	s.collect(ctx)
}

// collect closes the gaps in the arena, without the deleted clauses and what
// the facts of level 0 settle, and watches the clauses afresh. Those facts are
// fully propagated, so each clause that stays has two literals with no value.
func (s *search) collect(ctx context.Context) {
	for l := range s.watches {
		s.watches[l] = s.watches[l][:0]
	}
	for _, l := range s.trail {
		s.origins[l.variable()].reason = noClause
	}
	holds := func(l literal) bool { return s.values[l] == isTrue }
	fails := func(l literal) bool { return s.values[l] == isFalse }
	old := s.arena
	s.arena = s.arena[:0]
	for c, count := clause(0), 1; c < old.end(); count++ {
		if count%clausesPerCheck == 0 && ctx.Err() != nil {
			return
		}
		literals, glue, credit := old.literals(c), old.glue(c), old[c+creditWord]
		c = old.next(c)
		if credit != deleted && !slices.ContainsFunc(literals, holds) {
			moved := s.arena.add(slices.DeleteFunc(literals, fails), glue)
			s.arena[moved+creditWord] = credit
			s.attach(moved)
		}
	}
}
