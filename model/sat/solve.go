package sat

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// ErrWrongAnswer is wrapped by the error for a solver's answer that fails the
// formula's checks: values that break a clause, say, or a failed assumption
// that was never assumed.
var ErrWrongAnswer = errors.New("wrong answer")

// Solve decides the formula under the assumptions, and checks what comes back.
// Failed assumptions come in the order in which they were given.
//
// A context that ends is not an error: the status is then [Unknown].
func (f *Formula) Solve(ctx context.Context, solver Solver, assumptions ...Literal) (*Solution, error) {
	if f.err != nil {
		return nil, f.err
	}
	if solver == nil {
		return nil, errors.New("sat: the solver is nil; pass one such as cdcl.Solver{}")
	}
	if err := f.checkLiterals(assumptions); err != nil {
		return nil, fmt.Errorf("sat: the assumptions: %w", err)
	}
	assumptions, opposed := distinct(assumptions)
	switch {
	case f.hasEmpty:
		return &Solution{Status: Unsatisfiable}, nil
	case opposed != nil:
		return &Solution{Status: Unsatisfiable, Failed: opposed}, nil
	case f.clauses == 0:
		values := make([]bool, len(f.written))
		for _, l := range assumptions {
			values[l.Var()-1] = l > 0
		}
		return &Solution{Status: Satisfiable, Values: values}, nil
	}

	// The solver gets a view of its own, so that not even a clause that it
	// adds against the rules can reach the formula.
	view := &Formula{literals: slices.Clip(f.literals), clauses: f.clauses, written: make([]Literal, len(f.written))}
	raw, err := solver.Solve(ctx, view, slices.Clone(assumptions))
	if err != nil {
		return nil, err
	}
	solution, err := f.accept(raw, assumptions)
	if len(view.literals) != len(f.literals) || len(view.written) != len(f.written) {
		err = errors.New("it changed the formula")
	}
	if err != nil {
		return nil, fmt.Errorf("sat: %T gave a %w: %w", solver, ErrWrongAnswer, err)
	}
	return solution, nil
}

// distinct returns the literals without repeats, or else the first two that
// negate each other.
func distinct(literals []Literal) (kept, opposed []Literal) {
	seen := make(map[Literal]bool, len(literals))
	for _, l := range literals {
		if seen[l.Not()] {
			return nil, []Literal{l.Not(), l}
		}
		if !seen[l] {
			seen[l] = true
			kept = append(kept, l)
		}
	}
	return kept, nil
}

// accept checks a solver's answer, and keeps the parts that its status calls for.
func (f *Formula) accept(raw *Solution, assumptions []Literal) (*Solution, error) {
	if raw == nil {
		return nil, errors.New("it returned neither a solution nor an error")
	}
	s := &Solution{Status: raw.Status, Conflicts: max(raw.Conflicts, 0)}
	var err error
	switch raw.Status {
	case Satisfiable:
		s.Values = slices.Clone(raw.Values)
		err = f.checkValues(s, assumptions)
	case Unsatisfiable:
		s.Failed, err = among(assumptions, raw.Failed)
	case Unknown:
	default:
		err = fmt.Errorf("its status is %v", raw.Status)
	}
	return s, err
}

func (f *Formula) checkValues(s *Solution, assumptions []Literal) error {
	if len(s.Values) != len(f.written) {
		return fmt.Errorf("it has %d values for %d variables", len(s.Values), len(f.written))
	}
	for _, l := range assumptions {
		if !s.Value(l) {
			return fmt.Errorf("its values break the assumption %d", l)
		}
	}
	for clause := range f.Clauses() {
		if !slices.ContainsFunc(clause, s.Value) {
			return fmt.Errorf("its values break the clause %v", clause)
		}
	}
	return nil
}

// among returns the assumptions that failed, each once and in their own order.
func among(assumptions, failed []Literal) ([]Literal, error) {
	unmatched := make(map[Literal]bool, len(failed))
	for _, l := range failed {
		unmatched[l] = true
	}
	var ordered []Literal
	for _, l := range assumptions {
		if unmatched[l] {
			delete(unmatched, l)
			ordered = append(ordered, l)
		}
	}
	for _, l := range failed {
		if unmatched[l] {
			return nil, fmt.Errorf("it says that %d failed, which was not assumed", l)
		}
	}
	return ordered, nil
}
