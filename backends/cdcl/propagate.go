package cdcl

// propagate assigns the literals that the trail implies, and returns a clause
// that has become false, or noClause. It pauses when a look at the context is
// due.
func (s *search) propagate() clause {
	for s.propagated < len(s.trail) && s.work < workPerCheck {
		falsified := s.trail[s.propagated].not()
		s.propagated++
		if conflict := s.visit(falsified); conflict != noClause {
			return conflict
		}
	}
	return noClause
}

// visit goes through the clauses that watch a literal which has turned false.
// Each is satisfied, moves the watch to a literal that is not false, implies
// its other watched literal, or is the conflict.
func (s *search) visit(falsified literal) clause {
	values, clauses, watches := s.values, s.arena, s.watches[falsified]
	s.work += 1 + len(watches)
	kept := 0
	for i, w := range watches {
		if values[w.blocker] == isTrue {
			watches[kept] = w
			kept++
			continue
		}
		if w.clause&binary == 0 {
			literals := clauses.literals(w.clause)
			w.blocker = literals[0] ^ literals[1] ^ falsified
			if values[w.blocker] != isTrue {
				if k := notFalse(values, literals, int(clauses[w.clause+resumeWord])); k != 0 {
					found := literals[k]
					clauses[w.clause+resumeWord] = literal(k)
					literals[0], literals[1], literals[k] = w.blocker, found, falsified
					s.watches[found] = append(s.watches[found], w)
					continue
				}
			}
		}
		watches[kept] = w
		kept++
		if value := values[w.blocker]; value == unset {
			s.assign(w.blocker, w.clause&^binary)
		} else if value == isFalse {
			s.watches[falsified] = append(watches[:kept], watches[i+1:]...)
			return w.clause &^ binary
		}
	}
	s.watches[falsified] = watches[:kept]
	return noClause
}

// notFalse returns the position of an unwatched literal that is not false, or
// 0. Going round from where the last search ended keeps long clauses from
// taking quadratic time (Gent, 2013).
func notFalse(values []truth, literals []literal, resume int) int {
	for k := resume; k < len(literals); k++ {
		if values[literals[k]] != isFalse {
			return k
		}
	}
	for k := 2; k < resume; k++ {
		if values[literals[k]] != isFalse {
			return k
		}
	}
	return 0
}
