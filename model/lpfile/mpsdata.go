package lpfile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/homlp/homlp/model"
)

// A declaredRow is a row in the terms of MPS.
type declaredRow struct {
	name            string
	kind            string // N, L, G or E
	entries         []model.Entry
	rhs, span       float64
	hasRHS, hasSpan bool
}

// bounds applies the row's range, if it has one.
func (d declaredRow) bounds() (lower, upper float64) {
	rhs, span := asBound(d.rhs), math.Abs(asBound(d.span))
	if !d.hasSpan && d.kind != "E" {
		span = math.Inf(1)
	}
	lower, upper = rhs-span, rhs+span
	if math.IsInf(span, 1) {
		lower, upper = -span, span
	}
	if d.kind == "L" || d.kind == "E" && d.span < 0 {
		return lower, rhs
	}
	return rhs, upper
}

func (r *mpsReader) readRow(c card) error {
	kind := strings.ToUpper(c.kind)
	if kind != "N" && kind != "L" && kind != "G" && kind != "E" {
		return fmt.Errorf("the row %s has the type %s, which is not N, L, G or E", quote(c.name), quote(c.kind))
	}
	if _, known := r.rowPosition[c.name]; known {
		return fmt.Errorf("the row %s is declared twice", quote(c.name))
	}
	r.rowPosition[c.name] = len(r.declared)
	r.declared = append(r.declared, declaredRow{name: c.name, kind: kind})
	return nil
}

func (r *mpsReader) readMarker(line string) error {
	switch {
	case strings.Contains(line, "'INTORG'"):
		r.amongIntegers = true
	case strings.Contains(line, "'INTEND'"):
		r.amongIntegers = false
	case strings.Contains(line, "'SOSORG'"):
		return errNotLinear("the marker SOSORG", "special ordered sets")
	default:
		return fmt.Errorf("the marker %s is neither 'INTORG' nor 'INTEND'", quote(line))
	}
	return nil
}

// readColumn takes an empty name, which only fixed MPS has, for the last one.
func (r *mpsReader) readColumn(c card) error {
	last := len(r.columns) - 1
	switch {
	case c.name == "" && last < 0:
		return errors.New("the first column has no name")
	case c.name != "" && (last < 0 || c.name != r.columns[last].name):
		if last++; r.column(c.name) != last {
			return fmt.Errorf("the column %s comes again after another; its lines must be together", quote(c.name))
		}
		r.columns[last].integer = r.amongIntegers
	}
	return r.eachPair(c, func(row *declaredRow, text string) error {
		if n := len(row.entries); n > 0 && row.entries[n-1].Column == last {
			return fmt.Errorf("the column %s has two coefficients in the row %s", quote(r.columns[last].name), quote(row.name))
		}
		value, err := parseCoefficient(text)
		row.entries = append(row.entries, model.Entry{Column: last, Value: value})
		return err
	})
}

// readSides reads a line of RHS or of RANGES.
func (r *mpsReader) readSides(c card) error {
	if err := r.checkSet(c.name); err != nil {
		return err
	}
	return r.eachPair(c, func(row *declaredRow, text string) (err error) {
		value, given := &row.rhs, &row.hasRHS
		if r.section == rangesSection {
			value, given = &row.span, &row.hasSpan
		}
		if *given {
			return fmt.Errorf("the row %s comes twice in %s", quote(row.name), r.section)
		}
		*given = true
		*value, err = parseNumber(text)
		return err
	})
}

func (r *mpsReader) eachPair(c card, use func(row *declaredRow, value string) error) error {
	for _, p := range c.pairs {
		if p.name == "" {
			break
		}
		i, known := r.rowPosition[p.name]
		if !known {
			return fmt.Errorf("the row %s is not declared in ROWS", quote(p.name))
		}
		if err := use(&r.declared[i], p.value); err != nil {
			return err
		}
	}
	return nil
}

// checkSet refuses a second set in a section: some solvers skip it, and others
// merge it with the first.
func (r *mpsReader) checkSet(name string) error {
	switch first := r.sets[r.section]; {
	case first == "":
		r.sets[r.section] = name
	case name != "" && name != first:
		return fmt.Errorf("%s has a second set, %s, after %s; remove one, or give both one name", r.section, quote(name), quote(first))
	}
	return nil
}

func (r *mpsReader) readBound(c card) error {
	i, known := r.position[c.pairs[0].name]
	if !known {
		return fmt.Errorf("the column %s is not declared in COLUMNS", quote(c.pairs[0].name))
	}
	err := r.checkSet(c.name)
	value := math.Inf(1)
	if text := c.pairs[0].value; text != "" && err == nil {
		value, err = parseBound(text)
	}
	if err != nil {
		return err
	}
	column, kind := &r.columns[i], strings.ToUpper(c.kind)
	column.integer = column.integer || kind == "BV" || kind == "LI" || kind == "UI" || kind == "SI"
	switch kind {
	case "LO", "LI":
		column.setLower(value)
	case "UP", "UI":
		column.setUpper(value)
	case "FX":
		column.setLower(value)
		column.setUpper(value)
	case "FR":
		column.setLower(math.Inf(-1))
		column.setUpper(math.Inf(1))
	case "MI":
		column.setLower(math.Inf(-1))
	case "PL":
		column.setUpper(math.Inf(1))
	case "BV":
		column.setLower(0)
		column.setUpper(1)
	case "SC", "SI":
		if value == 0 { // the format's way to give no bound
			value = math.Inf(1)
		}
		column.setUpper(value)
		return column.makeSemi()
	default:
		return fmt.Errorf("the bound type %s is not UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI", quote(c.kind))
	}
	return nil
}

// finish applies the rules that need the whole file.
func (r *mpsReader) finish() error {
	for i := range r.columns {
		c := &r.columns[i]
		switch {
		case c.hasLower:
		case c.upper < 0:
			c.lower = math.Inf(-1)
		case c.integer && !c.hasUpper:
			c.upper = 1
		}
		if c.semi {
			if err := c.makeSemi(); err != nil {
				return err
			}
		}
	}
	if i, known := r.rowPosition[r.objectiveName]; r.objectiveName != "" && (!known || r.declared[i].kind != "N") {
		return fmt.Errorf("OBJNAME is %s, which is not a row of type N", quote(r.objectiveName))
	}
	for _, d := range r.declared {
		if d.kind != "N" {
			lower, upper := d.bounds()
			r.rows = append(r.rows, row{d.name, lower, upper, d.entries})
		} else if r.objectiveName == "" || r.objectiveName == d.name {
			r.objectiveName, r.objective, r.constant = d.name, d.entries, 0-d.rhs
		}
	}
	return nil
}
