package cdcl

import "slices"

// A mark is what the analysis of a conflict knows about a variable.
type mark uint8

const (
	unmarked mark = iota
	implied       // it is in the learnt clause, or follows from those that are
	needed        // it does not follow from them
)

// deepest limits the recursion of minimising.
const deepest = 200

// An analysis is the scratch space for learning a clause.
type analysis struct {
	marks  []mark     // by variable
	marked []variable // those to unmark afterwards
	learnt []literal
	stamps []int // by level: the last count of glue that met it
	stamp  int
}

func newAnalysis(vars, assumptions int) analysis {
	return analysis{marks: make([]mark, vars), stamps: make([]int, vars+assumptions+1)}
}

func (a *analysis) mark(v variable, m mark) {
	a.marks[v] = m
	a.marked = append(a.marked, v)
}

func (a *analysis) unmarkAll() {
	for _, v := range a.marked {
		a.marks[v] = unmarked
	}
	a.marked = a.marked[:0]
}

// learnFrom adds a clause that rules the conflict out, and jumps back to the
// level at which that clause implies a literal.
func (s *search) learnFrom(conflict clause) {
	s.conflicts++
	if s.level() == 0 {
		s.refuted = true
		return
	}
	if s.schedule.stable {
		s.phases.offerTarget(s.trail[:s.levels[s.level()-1]])
	}
	learnt := s.minimised(s.firstUIP(conflict))
	s.analysis.unmarkAll()
	glue := s.glueOf(learnt)
	s.schedule.observe(glue)
	s.order.decay(s.schedule.stable)

	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], noClause)
		return
	}
	for i := 2; i < len(learnt); i++ {
		if s.levelOf(learnt[i]) > s.levelOf(learnt[1]) {
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	s.backtrack(s.levelOf(learnt[1]))
	c := s.arena.add(learnt, glue)
	s.arena[c+creditWord] = creditFor(glue)
	s.attach(c)
	s.assign(learnt[0], c)
}

func (s *search) levelOf(l literal) int { return int(s.origins[l.variable()].level) }

// firstUIP resolves the conflict with reasons, latest first, until one literal
// of the current level is left. That literal comes first in the result.
func (s *search) firstUIP(conflict clause) []literal {
	a := &s.analysis
	a.learnt = append(a.learnt[:0], 0)
	open, position := 0, len(s.trail) // open counts the marked of this level before position
	for {
		s.noteUse(conflict)
		for _, l := range s.arena.literals(conflict) {
			v, level := l.variable(), s.levelOf(l)
			if a.marks[v] != unmarked || level == 0 {
				continue
			}
			a.mark(v, implied)
			s.order.bump(v)
			if level == s.level() {
				open++
			} else {
				a.learnt = append(a.learnt, l)
			}
		}
		for position--; a.marks[s.trail[position].variable()] == unmarked; {
			position--
		}
		if open--; open == 0 {
			a.learnt[0] = s.trail[position].not()
			return a.learnt
		}
		conflict = s.origins[s.trail[position].variable()].reason
	}
}

// minimised drops the literals that the others imply (Sörensson and Biere, 2009).
func (s *search) minimised(learnt []literal) []literal {
	s.glueOf(learnt) // stamps the levels
	rest := slices.DeleteFunc(learnt[1:], func(l literal) bool { return s.follows(l.variable(), 0) })
	return learnt[:1+len(rest)]
}

// follows reports whether the rest of a variable's reason is implied by the
// learnt clause. Only a variable on one of that clause's levels can be.
func (s *search) follows(v variable, depth int) bool {
	a := &s.analysis
	from := s.origins[v]
	if from.reason == noClause || a.stamps[from.level] != a.stamp || depth > deepest {
		return false
	}
	for _, l := range s.arena.literals(from.reason) {
		w := l.variable()
		if w == v || a.marks[w] == implied || s.origins[w].level == 0 {
			continue
		}
		if a.marks[w] == needed {
			return false
		}
		if !s.follows(w, depth+1) {
			a.mark(w, needed)
			return false
		}
		a.mark(w, implied)
	}
	return true
}

// glueOf stamps the levels of the literals, and counts them. The levels of the
// assumptions count as one, since they are nearly always there.
func (s *search) glueOf(literals []literal) int {
	a := &s.analysis
	a.stamp++
	decided, assumed := 0, 0
	for _, l := range literals {
		if level := s.levelOf(l); a.stamps[level] != a.stamp {
			a.stamps[level] = a.stamp
			if level > len(s.assumptions) {
				decided++
			} else if level > 0 {
				assumed = 1
			}
		}
	}
	return max(decided+assumed, 1)
}

// assumptionsAgainst returns a false assumption, and those that make it false.
func (s *search) assumptionsAgainst(assumption literal) []literal {
	a := &s.analysis
	defer a.unmarkAll()
	failed := []literal{assumption}
	a.mark(assumption.variable(), implied)
	for _, l := range slices.Backward(s.trail) {
		switch from := s.origins[l.variable()]; {
		case from.level == 0 || a.marks[l.variable()] == unmarked:
		case from.reason == noClause:
			failed = append(failed, l)
		default:
			for _, cause := range s.arena.literals(from.reason) {
				a.mark(cause.variable(), implied)
			}
		}
	}
	return failed
}
