package cdcl

import "github.com/homlp/homlp/model/sat"

// A variable counts from 0.
type variable uint32

// A literal is 2v for the variable v and 2v+1 for its negation, so that it can
// index a table.
type literal uint32

func (v variable) positive() literal { return literal(v << 1) }
func (l literal) variable() variable { return variable(l >> 1) }
func (l literal) not() literal       { return l ^ 1 }

func internal(l sat.Literal) literal {
	positive := variable(l.Var() - 1).positive()
	if l < 0 {
		return positive.not()
	}
	return positive
}

func (l literal) external() sat.Literal {
	v := sat.Literal(l.variable() + 1)
	if l != l.variable().positive() {
		return v.Not()
	}
	return v
}

// A truth is the value of a literal.
type truth int8

const (
	isFalse truth = iota - 1
	unset
	isTrue
)
