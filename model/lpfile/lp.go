package lpfile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
)

// An lpReader reads a CPLEX LP file.
type lpReader struct {
	*draft
	lexer
	binaries []int
	semis    []token
}

func parseLP(ctx context.Context, text string) (*draft, *Error) {
	r := &lpReader{draft: newDraft(), lexer: newLexer(ctx, text)}
	err := r.read()
	if ctx.Err() != nil {
		return nil, &Error{Err: ctx.Err()}
	}
	if err != nil {
		return nil, &Error{Line: r.line, Err: err}
	}
	return r.draft, nil
}

// A heading starts a section of an LP file.
type heading struct {
	tokens int                   // how many it has; 0 where there is no heading
	read   func(*lpReader) error // reads one statement; nil for End
}

// heading returns the heading at the current token. It must start a line, and a
// word that is used like a name is not one.
func (r *lpReader) heading() heading {
	if r.kind != word || !r.first {
		return heading{}
	}
	h := r.keyword()
	if h.tokens == 0 {
		return h
	}
	_, isVariable := r.position[r.text]
	next := r.ahead()
	if h.tokens == 1 && (isVariable && r.indented || !next.first && (next.kind == colon || next.kind.isRelation())) {
		return heading{}
	}
	return h
}

func (r *lpReader) keyword() heading {
	refuse := func(tokens int, section, holds string) heading {
		return heading{tokens, func(*lpReader) error { return errNotLinear("the section "+section, holds) }}
	}
	next, second := r.ahead(), ""
	if !next.first {
		second = strings.ToLower(next.text)
	}
	switch first := strings.ToLower(r.text); first + " " + second {
	case "subject to", "such that", "lazy constraints", "user cuts":
		return heading{2, (*lpReader).readConstraint}
	case "general constraints", "general constraint":
		return refuse(2, "General Constraints", "general constraints")
	case "semi -":
		return heading{3, (*lpReader).readSemi}
	}
	switch strings.ToLower(r.text) {
	case "st", "s.t.", "st.":
		return heading{1, (*lpReader).readConstraint}
	case "bounds", "bound":
		return heading{1, (*lpReader).readBound}
	case "generals", "general", "gen", "integers", "integer", "int":
		return heading{1, (*lpReader).readInteger}
	case "binaries", "binary", "bin":
		return heading{1, (*lpReader).readBinary}
	case "semis", "semi":
		return heading{1, (*lpReader).readSemi}
	case "sos", "sos1", "sos2":
		return refuse(1, "SOS", "special ordered sets")
	case "pwl", "pwlobj":
		return refuse(1, "PWL", "piecewise-linear functions")
	case "gencons":
		return refuse(1, "Gencons", "general constraints")
	case "scenario":
		return refuse(1, "Scenario", "scenarios")
	case "end":
		return heading{tokens: 1}
	}
	return heading{}
}

// atBoundary reports whether the current section is over.
func (r *lpReader) atBoundary() bool { return r.kind == endOfFile || r.heading().tokens > 0 }

func (r *lpReader) read() error {
	if err := r.readObjective(); err != nil {
		return err
	}
	for r.kind != endOfFile {
		h := r.heading()
		for range h.tokens {
			r.advance()
		}
		if h.read == nil {
			return r.finish()
		}
		if r.kind == colon { // as in "Subject To:"
			r.advance()
		}
		for !r.atBoundary() {
			if err := h.read(r); err != nil {
				return err
			}
		}
	}
	return errCutShort
}

var errCutShort = errors.New("the file ends without End, so it may be cut short")

// expected is the error for a current token that is out of place.
func (r *lpReader) expected(what string) error {
	switch r.kind { //nolint:exhaustive // the other kinds need no words of their own
	case endOfFile:
		return errCutShort
	case bracket:
		return errNotLinear(quote(r.text), "quadratic terms")
	case arrow:
		return errNotLinear(`"->"`, "indicator constraints")
	}
	return fmt.Errorf("expected %s, and found %s", what, quote(r.text))
}

// readVariable returns the position of the column that the current word names.
func (r *lpReader) readVariable() (int, error) {
	if r.kind != word || isInfinity(r.text) || r.atBoundary() {
		return 0, r.expected("a variable")
	}
	i := r.column(r.text)
	r.advance()
	return i, nil
}

// readBound reads "x free", or a variable with a limit on either side or both.
func (r *lpReader) readBound() error {
	left, right := limit{}, limit{}
	var err error
	if r.kind != word || isInfinity(r.text) {
		if left, err = r.readLeftLimit(); err != nil {
			return err
		}
	}
	i, err := r.readVariable()
	switch {
	case err != nil:
	case r.kind == word && strings.EqualFold(r.text, "free") && !r.first:
		left, right = limit{atLeast, math.Inf(-1)}, limit{atMost, math.Inf(1)}
		r.advance()
	case r.kind.isRelation() || left == limit{}:
		right, err = r.readRightLimit(left)
	}
	if err == nil {
		left.apply(&r.columns[i].lower, &r.columns[i].upper)
		right.apply(&r.columns[i].lower, &r.columns[i].upper)
	}
	return err
}

func (r *lpReader) readInteger() error {
	i, err := r.readVariable()
	if err == nil {
		r.columns[i].integer = true
	}
	return err
}

func (r *lpReader) readBinary() error {
	i, err := r.readVariable()
	r.binaries = append(r.binaries, i)
	return err
}

func (r *lpReader) readSemi() error {
	r.semis = append(r.semis, r.token)
	_, err := r.readVariable()
	return err
}

// finish applies what needs the final bounds.
func (r *lpReader) finish() error {
	if r.kind != endOfFile {
		return r.expected("nothing after End")
	}
	for _, i := range r.binaries {
		c := &r.columns[i]
		c.integer, c.lower, c.upper = true, max(c.lower, 0), min(c.upper, 1)
	}
	for _, r.token = range r.semis {
		if err := r.columns[r.column(r.text)].makeSemi(); err != nil {
			return err
		}
	}
	return nil
}
