package cdcl

import (
	"context"

	"github.com/homlp/homlp/model/sat"
)

// A search is the state of one solve.
type search struct {
	arena   arena
	watches [][]watch // by literal
	values  []truth   // by literal
	origins []origin  // by variable, while it has a value

	trail      []literal // the true literals, in order of assignment
	levels     []int     // for each decision, its position in the trail
	propagated int       // how much of the trail has had its watches visited

	// The first decisions are the assumptions, one level for each.
	assumptions []literal
	failed      []literal
	refuted     bool // the formula is unsatisfiable on its own

	order    order
	phases   phases
	schedule schedule
	analysis analysis

	conflicts int
	work      int // watches visited since the last look at the context
}

// An origin says when and why a variable got its value.
type origin struct {
	level  int32
	reason clause
}

// workPerCheck is how many watches are visited between looks at the context.
const workPerCheck = 1 << 15

func newSearch(vars int, assumptions []sat.Literal) *search {
	s := &search{
		watches:  make([][]watch, 2*vars),
		values:   make([]truth, 2*vars),
		origins:  make([]origin, vars),
		trail:    make([]literal, 0, vars),
		order:    newOrder(vars),
		phases:   newPhases(vars),
		schedule: newSchedule(),
		analysis: newAnalysis(vars, len(assumptions)),
	}
	for _, l := range assumptions {
		s.assumptions = append(s.assumptions, internal(l))
	}
	return s
}

// run searches until it has an answer, or has to give up.
func (s *search) run(ctx context.Context, maxConflicts int) sat.Status {
	s.work = workPerCheck
	for !s.refuted {
		if s.work >= workPerCheck {
			if s.work = 0; ctx.Err() != nil {
				return sat.Unknown
			}
		}
		switch conflict := s.propagate(); {
		case conflict != noClause:
			s.learnFrom(conflict)
			if s.conflicts == maxConflicts && !s.refuted {
				return sat.Unknown
			}
		case s.propagated < len(s.trail):
		case s.level() < len(s.assumptions):
			if !s.assume(s.assumptions[s.level()]) {
				return sat.Unsatisfiable
			}
		case len(s.trail) == len(s.origins):
			return sat.Satisfiable
		case s.conflicts >= s.schedule.nextReduction:
			s.reduce(ctx)
			s.work = workPerCheck
		case s.schedule.restartDue(s.conflicts):
			s.restart()
		default:
			s.decide(s.phases.choose(s.mostActive(), s.schedule.stable))
		}
	}
	return sat.Unsatisfiable
}

func (s *search) level() int { return len(s.levels) }

func (s *search) assign(l literal, reason clause) {
	s.values[l], s.values[l.not()] = isTrue, isFalse
	s.origins[l.variable()] = origin{int32(len(s.levels)), reason}
	s.trail = append(s.trail, l)
}

func (s *search) decide(l literal) {
	s.levels = append(s.levels, len(s.trail))
	s.assign(l, noClause)
}

// assume opens the level of an assumption, or explains why it is false.
func (s *search) assume(l literal) bool {
	switch s.values[l] {
	case isFalse:
		s.failed = s.assumptionsAgainst(l)
		return false
	case isTrue:
		s.levels = append(s.levels, len(s.trail))
	case unset:
		s.decide(l)
	}
	return true
}

// mostActive returns the first variable in the order that has no value. There
// must be one.
func (s *search) mostActive() variable {
	for s.values[s.order.top().positive()] != unset {
		s.order.pop()
		s.work++
	}
	return s.order.top()
}

// backtrack undoes every level above the given one.
func (s *search) backtrack(level int) {
	if level >= s.level() {
		return
	}
	kept := s.levels[level]
	for _, l := range s.trail[kept:] {
		s.values[l], s.values[l.not()] = unset, unset
		s.phases.saved[l.variable()] = l
		s.order.push(l.variable())
	}
	s.trail, s.levels, s.propagated = s.trail[:kept], s.levels[:level], kept
}

// restart undoes the decisions, but for those that would be made again at once
// (van der Tak, Ramos and Heule, 2011).
func (s *search) restart() {
	level := len(s.assumptions)
	if switched := s.schedule.restarted(s.conflicts); switched {
		s.phases.forgetTarget()
	} else {
		next := s.mostActive()
		for level < s.level() && s.order.before(s.trail[s.levels[level]].variable(), next) {
			level++
		}
	}
	s.backtrack(level)
}
