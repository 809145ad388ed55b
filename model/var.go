package model

// A Var is a variable of a model. Only a model makes one. Vars are comparable,
// so they can key a map.
type Var struct {
	model *Model
	index int
}

func (v Var) column() Column {
	if v.model == nil {
		return Column{}
	}
	return *v.model.columns.at(v.index)
}

// Index returns the variable's position in order of creation, which is its
// position in [Solution.Values] and [Options.Start].
func (v Var) Index() int { return v.index }

// Label returns the label that the variable was made with.
func (v Var) Label() Label { return v.column().Label }

// String returns the label as text.
func (v Var) String() string { return v.Label().String() }

// Bounds returns the bounds as they were given.
func (v Var) Bounds() (lower, upper float64) {
	column := v.column()
	return column.Lower, column.Upper
}

// IsInteger reports whether the variable takes whole values only.
func (v Var) IsInteger() bool { return v.column().Integer }

// Expr returns the variable as an expression, and so makes it [Linear].
func (v Var) Expr() Expr { return v.Times(1) }

// Times returns v multiplied by a number.
func (v Var) Times(factor float64) Expr { return Expr{terms: []Term{{factor, v}}} }

// Plus returns v + other.
func (v Var) Plus(other Linear) Expr { return v.Expr().Plus(other) }

// Minus returns v − other.
func (v Var) Minus(other Linear) Expr { return v.Expr().Minus(other) }

// AtMost returns the relation v ≤ upper.
func (v Var) AtMost(upper float64) Relation { return v.Expr().AtMost(upper) }

// AtLeast returns the relation v ≥ lower.
func (v Var) AtLeast(lower float64) Relation { return v.Expr().AtLeast(lower) }

// Equals returns the relation v = value.
func (v Var) Equals(value float64) Relation { return v.Expr().Equals(value) }

// Between returns the relation lower ≤ v ≤ upper.
func (v Var) Between(lower, upper float64) Relation { return v.Expr().Between(lower, upper) }
