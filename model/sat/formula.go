package sat

import (
	"fmt"
	"iter"
	"slices"
)

// A Literal is a variable or its negation, numbered as in DIMACS files: the
// variables count from 1, and −v is the negation of v.
type Literal int32

// Not returns the negation.
func (l Literal) Not() Literal { return -l }

// Var returns the variable, which is the literal without its sign.
func (l Literal) Var() Literal { return max(l, -l) }

// A Formula requires that each of its clauses has a true literal. The zero
// value has no variables and no clauses, and is ready to use.
//
// Build a formula from one goroutine. Once built, many may solve it at once.
type Formula struct {
	literals []Literal // of all the clauses, with a 0 after each
	clauses  int
	hasEmpty bool // some clause has no literal
	// written has an entry for each variable: its literal in the clause that
	// is being added, and otherwise 0.
	written []Literal
	err     error
}

// NewVar adds a variable, and returns the literal that says it is true.
func (f *Formula) NewVar() Literal {
	f.written = append(f.written, 0)
	return Literal(len(f.written))
}

// Add requires that one of the literals is true. A repeated literal counts
// once, and a clause that holds a literal and its negation is dropped. With no
// literals, the formula becomes unsatisfiable.
func (f *Formula) Add(clause ...Literal) {
	if err := f.checkLiterals(clause); err != nil {
		if f.err == nil {
			f.err = fmt.Errorf("sat: the clause %v: %w", slices.Clone(clause), err)
		}
		return
	}
	start, alwaysTrue := len(f.literals), false
	for _, l := range clause {
		switch written := &f.written[l.Var()-1]; *written {
		case 0:
			*written = l
			f.literals = append(f.literals, l)
		case l.Not():
			alwaysTrue = true
		}
	}
	for _, l := range clause {
		f.written[l.Var()-1] = 0
	}
	if alwaysTrue {
		f.literals = f.literals[:start]
		return
	}
	f.literals = append(f.literals, 0)
	f.clauses++
	f.hasEmpty = f.hasEmpty || len(clause) == 0
}

// Err returns the first mistake made in building the formula, or nil.
func (f *Formula) Err() error { return f.err }

// Size returns the numbers of variables and clauses.
func (f *Formula) Size() (vars, clauses int) { return len(f.written), f.clauses }

// Clauses yields the clauses in the order of their adding. They are copies,
// which the caller may keep or change.
func (f *Formula) Clauses() iter.Seq[[]Literal] {
	const block = 1 << 10 // literals that share an allocation
	return func(yield func([]Literal) bool) {
		var copies []Literal
		for rest := f.literals; len(rest) > 0; {
			size := slices.Index(rest, 0)
			if len(copies) <= size {
				copies = slices.Clone(rest[:min(size+block, len(rest))])
			}
			if !yield(copies[:size:size]) {
				return
			}
			rest, copies = rest[size+1:], copies[size+1:]
		}
	}
}

func (f *Formula) checkLiterals(literals []Literal) error {
	for _, l := range literals {
		if v := l.Var(); v < 1 || int(v) > len(f.written) {
			return fmt.Errorf("%d is not a literal of a formula with %d variables; make variables with NewVar", l, len(f.written))
		}
	}
	return nil
}
