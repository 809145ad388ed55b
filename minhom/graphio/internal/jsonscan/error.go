package jsonscan

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault at a place in the text.
type Error struct {
	Line, Column int
	Err          error
}

func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

// A DepthError says that values nest deeper than the limit.
type DepthError struct{ Limit int }

func (e *DepthError) Error() string {
	return fmt.Sprintf("values nest deeper than the limit of %d", e.Limit)
}

// Fail stops the scanner with a fault, unless it has already stopped.
func (s *Scanner) Fail(at Offset, err error) {
	if s.err == nil {
		line, column := s.Position(at)
		s.stop(&Error{line, column, err})
	}
}

// Failf is [Scanner.Fail] with a formatted cause.
func (s *Scanner) Failf(at Offset, format string, args ...any) {
	if s.err == nil {
		s.Fail(at, fmt.Errorf(format, args...))
	}
}

// stop moves to the end of the text, where no read can succeed.
func (s *Scanner) stop(err error) { s.err, s.at = err, len(s.data) }

// Expected fails because what comes next is not what should.
func (s *Scanner) Expected(what string) {
	if s.err == nil {
		at := s.Offset()
		s.Failf(at, "expected %s, but found %s", what, describe(s.data[at:]))
	}
}

// describe names the start of a text, with a hint at the usual slips.
func describe(rest []byte) string {
	const mostShown = 24
	if len(rest) == 0 {
		return "the end of the file"
	}
	switch rest[0] {
	case '[':
		return "a list"
	case '{':
		return "an object"
	case '"':
		return "a string"
	case '/', '#':
		return "a comment, which JSON does not allow"
	case '\'':
		return "a single quote"
	}
	word := rest[:min(len(rest), mostShown)]
	if end := bytes.IndexFunc(word, endsWord); end == 0 {
		_, size := utf8.DecodeRune(word)
		word = word[:size]
	} else if end > 0 {
		word = word[:end]
	}
	return fmt.Sprintf("%q", word)
}

func endsWord(r rune) bool {
	return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' && r != '+' && r != '.'
}
