package lpfile

import (
	"context"
	"fmt"
	"math"

	"github.com/homlp/homlp/model"
)

// A draft is a model while its file is being read.
type draft struct {
	columns   []column
	position  map[string]int // of each column, by its name in the file
	rows      []row
	objective []model.Entry
	constant  float64
	sense     model.Sense
}

type column struct {
	name         string
	lower, upper float64
	integer      bool
	// semi lets the column be 0 as well as within its bounds.
	semi bool
	// hasLower and hasUpper say which bounds the file gave.
	hasLower, hasUpper bool
}

func (c *column) setLower(value float64) { c.lower, c.hasLower = value, true }
func (c *column) setUpper(value float64) { c.upper, c.hasUpper = value, true }

// makeSemi needs the column's final bounds.
func (c *column) makeSemi() error {
	if math.IsInf(c.lower, 0) || math.IsInf(c.upper, 0) {
		return errNotLinear("the semi-continuous variable "+quote(c.name), "one that has an infinite bound")
	}
	c.semi = true
	return nil
}

type row struct {
	name         string
	lower, upper float64
	entries      []model.Entry
}

func newDraft() *draft { return &draft{position: map[string]int{}} }

// column returns the position of a column, and adds it if it is new.
func (d *draft) column(name string) int {
	i, known := d.position[name]
	if !known {
		i = len(d.columns)
		d.position[name] = i
		d.columns = append(d.columns, column{name: name, upper: math.Inf(1)})
	}
	return i
}

func (d *draft) model(ctx context.Context) (*model.Model, error) {
	m := model.New()
	vars := make([]model.Var, len(d.columns))
	for i, c := range d.columns {
		if i%itemsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		add := m.Continuous
		if c.integer {
			add = m.Integer
		}
		vars[i] = add(nameOf(c.name), c.lower, c.upper)
	}
	var terms []model.Term
	sum := func(entries []model.Entry) model.Expr {
		terms = terms[:0]
		for _, entry := range entries {
			terms = append(terms, model.Term{Coefficient: entry.Value, Var: vars[entry.Column]})
		}
		return model.SumTerms(terms...)
	}
	for _, r := range d.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		m.Add(nameOf(r.name), sum(r.entries).Between(r.lower, r.upper))
	}
	if objective := sum(d.objective).Plus(model.Constant(d.constant)); d.sense == model.Maximize {
		m.Maximize(objective)
	} else {
		m.Minimize(objective)
	}
	for i, c := range d.columns {
		if c.semi {
			addSwitch(m, vars[i])
		}
	}
	if err := m.Err(); err != nil {
		return nil, fmt.Errorf("its numbers overflow: %w", err)
	}
	return m, nil
}

// addSwitch makes a variable semi-continuous: a new binary says whether it is
// within its bounds or is 0.
func addSwitch(m *model.Model, x model.Var) {
	lower, upper := x.Bounds()
	on := m.Binary("on", x.String())
	m.SetBounds(x, min(lower, 0), max(upper, 0))
	m.Add("semi_lower", model.AtLeast(x, on.Times(lower)), x.String())
	m.Add("semi_upper", model.AtMost(x, on.Times(upper)), x.String())
}
