package sat

import (
	"context"
	"fmt"
)

// A Solver decides whether a formula can be true together with some assumed
// literals. Call it through [Formula.Solve], which checks the answer, and
// guarantees that
//   - there is at least one clause, and no clause is empty;
//   - no variable comes twice in a clause, or twice among the assumptions.
//
// Solve must add nothing to the formula, print nothing, keep nothing from one
// call to the next, and be safe to call from many goroutines. When the context
// ends, it returns the status [Unknown] and no error: an error means that the
// solver is missing or failed.
type Solver interface {
	Solve(ctx context.Context, formula *Formula, assumptions []Literal) (*Solution, error)
}

// Status says what a solve established.
type Status uint8

// The statuses. The zero Status is none of them, so that a solver cannot claim
// a proof by omission.
const (
	// Satisfiable means that the values satisfy each clause and assumption.
	Satisfiable Status = iota + 1
	// Unsatisfiable means that there are proved to be no such values.
	Unsatisfiable
	// Unknown means that the context ended first, or that the solver reached a
	// limit of its own.
	Unknown
)

// String returns the status as a lower-case word.
func (s Status) String() string {
	switch s {
	case Satisfiable:
		return "satisfiable"
	case Unsatisfiable:
		return "unsatisfiable"
	case Unknown:
		return "unknown"
	}
	return fmt.Sprintf("Status(%d)", uint8(s))
}

// A Solution is the outcome of a solve.
type Solution struct {
	Status Status
	// Values, for Satisfiable, holds the value of variable v at position v−1.
	Values []bool
	// Failed, for Unsatisfiable, holds assumptions that the formula cannot
	// satisfy together, even without the others. It need not be minimal. It
	// is empty only if the formula is unsatisfiable on its own.
	Failed []Literal
	// Conflicts counts the dead ends that the search met, as a measure of its
	// work. It is 0 from a solver that does not say.
	Conflicts int
}

// Value reports whether the literal is true. It is false for a variable that
// has no value, whichever its sign.
func (s *Solution) Value(l Literal) bool {
	v := int(l.Var())
	return v >= 1 && v <= len(s.Values) && s.Values[v-1] == (l > 0)
}
