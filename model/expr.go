package model

import (
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
)

// Linear is whatever can stand in a linear expression: a [Var] or an [Expr].
type Linear interface {
	Expr() Expr
}

// A Term is a multiple of a variable.
type Term struct {
	Coefficient float64
	Var         Var
}

// An Expr is a sum of terms and a constant. The zero value is 0.
//
// Expressions are values: no method changes one. Even so, growing a sum with
// total = total.Plus(x) takes time linear in its final length.
type Expr struct {
	terms    []Term
	constant float64
	// claimed counts the slots in use in the array behind terms. Of the
	// expressions that share the array, only one that ends there may append.
	claimed *atomic.Int64
}

// Constant returns the expression with no terms and the given value.
func Constant(value float64) Expr { return Expr{constant: value} }

// SumTerms adds up terms.
func SumTerms(terms ...Term) Expr { return Expr{terms: slices.Clone(terms)} }

// Sum adds up variables or expressions. To mix the two, write Sum[Linear].
func Sum[T Linear](parts ...T) Expr {
	total := Expr{terms: make([]Term, 0, len(parts))}
	for _, part := range parts {
		e := part.Expr()
		total.terms = append(total.terms, e.terms...)
		total.constant += e.constant
	}
	return total
}

// Expr returns e, and so makes it [Linear].
func (e Expr) Expr() Expr { return e }

// Terms yields the terms. A variable may come more than once, except in an
// expression that a model hands back.
func (e Expr) Terms() iter.Seq[Term] { return slices.Values(e.terms) }

// Constant returns the constant part.
func (e Expr) Constant() float64 { return e.constant }

// Plus returns e + other.
func (e Expr) Plus(other Linear) Expr {
	long, short := e, other.Expr()
	if len(long.terms) < len(short.terms) {
		long, short = short, long
	}
	have, need := len(long.terms), len(long.terms)+len(short.terms)
	if have < need && !long.claim(need) {
		long.terms = append(make([]Term, 0, need+have/2), long.terms...)
		long.claimed = new(atomic.Int64)
		long.claimed.Store(int64(need))
	}
	long.terms = append(long.terms, short.terms...)
	long.constant += short.constant
	return long
}

// claim reserves the array behind the terms up to the given length.
func (e Expr) claim(length int) bool {
	return e.claimed != nil && length <= cap(e.terms) &&
		e.claimed.CompareAndSwap(int64(len(e.terms)), int64(length))
}

// Minus returns e − other.
func (e Expr) Minus(other Linear) Expr { return e.Plus(other.Expr().Times(-1)) }

// Times returns e multiplied by a number.
func (e Expr) Times(factor float64) Expr {
	terms := slices.Clone(e.terms)
	for i := range terms {
		terms[i].Coefficient *= factor
	}
	return Expr{terms: terms, constant: e.constant * factor}
}

// AtMost returns the relation e ≤ upper.
func (e Expr) AtMost(upper float64) Relation { return e.Between(math.Inf(-1), upper) }

// AtLeast returns the relation e ≥ lower.
func (e Expr) AtLeast(lower float64) Relation { return e.Between(lower, math.Inf(1)) }

// Equals returns the relation e = value.
func (e Expr) Equals(value float64) Relation { return e.Between(value, value) }

// Between returns the relation lower ≤ e ≤ upper.
func (e Expr) Between(lower, upper float64) Relation {
	return Relation{Expr: e, Lower: lower, Upper: upper}
}

// String returns the expression as one would write it: 2 x - y + 1.
func (e Expr) String() string {
	var text strings.Builder
	write := func(value float64, name string) {
		switch first := text.Len() == 0; {
		case first && value < 0:
			text.WriteString("-")
		case value < 0:
			text.WriteString(" - ")
		case !first:
			text.WriteString(" + ")
		}
		if size := math.Abs(value); size == 1 && name != "" {
			text.WriteString(name)
		} else {
			text.WriteString(strings.TrimSpace(formatNumber(size) + " " + name))
		}
	}
	for _, t := range e.terms {
		write(t.Coefficient, t.Var.String())
	}
	if e.constant != 0 || len(e.terms) == 0 {
		write(e.constant, "")
	}
	return text.String()
}

func formatNumber(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
