package lpfile

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A kind is a class of token in an LP file.
type kind uint8

const (
	endOfFile kind = iota
	word
	number
	plus
	minus
	times
	colon
	atMost
	atLeast
	equal
	arrow
	bracket
	stray
)

func (k kind) isSign() bool     { return k == plus || k == minus }
func (k kind) isRelation() bool { return k == atMost || k == atLeast || k == equal }

type token struct {
	kind     kind
	text     string
	line     int
	first    bool // of its line
	indented bool // space comes before it
}

// A lexer cuts an LP file into tokens. A copy of it can look ahead.
type lexer struct {
	token // the current one
	ctx   context.Context
	rest  string
	count int
}

func newLexer(ctx context.Context, text string) lexer {
	l := lexer{token: token{line: 1}, ctx: ctx, rest: text}
	l.advance()
	return l
}

// ahead returns the lexer one token on.
func (l *lexer) ahead() *lexer {
	next := *l
	next.advance()
	return &next
}

// advance moves to the next token. Once the context has ended, so does the file.
func (l *lexer) advance() {
	lastLine := l.line
	l.first, l.indented = l.count == 0, false
	for l.rest != "" {
		r, size := utf8.DecodeRuneInString(l.rest)
		if l.count++; l.count%itemsPerCheck == 0 && l.ctx.Err() != nil {
			break
		}
		switch {
		case r == '\n':
			l.line++
			l.first, l.indented = true, false
		case r == '\\':
			comment, _, _ := strings.Cut(l.rest, "\n")
			size = len(comment)
		case unicode.IsSpace(r):
			l.indented = true
		default:
			l.kind, size = scan(l.rest)
			l.text, l.rest = l.rest[:size], l.rest[size:]
			return
		}
		l.rest = l.rest[size:]
	}
	l.token, l.rest = token{kind: endOfFile, line: lastLine, first: true}, ""
}

// scan returns the kind and the length of the token that starts the text.
func scan(text string) (kind, int) {
	switch text[:min(2, len(text))] {
	case "<=", "=<":
		return atMost, 2
	case ">=", "=>":
		return atLeast, 2
	case "==":
		return equal, 2
	case "->":
		return arrow, 2
	}
	r, size := utf8.DecodeRuneInString(text)
	if k := symbol(r); k != word {
		return k, size
	}
	if size := numberLength(text); size > 0 {
		return number, size
	}
	if r == ',' || r == '.' || r == ';' { // so that 2,5 is not 2 times a variable
		return stray, size
	}
	return word, wordLength(text)
}

// symbol returns the kind of a one-character token, or else word.
func symbol(r rune) kind {
	switch r {
	case '+':
		return plus
	case '-', '−', '–':
		return minus
	case '*':
		return times
	case ':':
		return colon
	case '<', '≤':
		return atMost
	case '>', '≥':
		return atLeast
	case '=':
		return equal
	case '[', '^':
		return bracket
	}
	if r < ' ' {
		return stray
	}
	return word
}

func numberLength(text string) int {
	digits := func(from int) int { return len(text) - len(strings.TrimLeft(text[from:], "0123456789")) }
	has := func(at int, set string) bool { return at < len(text) && strings.IndexByte(set, text[at]) >= 0 }
	end := digits(0)
	if has(end, ".") {
		end = digits(end + 1)
	}
	if end == 0 || text[:end] == "." {
		return 0
	}
	if has(end, "eE") {
		exponent := end + 1
		if has(exponent, "+-") {
			exponent++
		}
		if digits(exponent) > exponent {
			return digits(exponent)
		}
	}
	return end
}

// wordLength lets a subscript in brackets hold any symbol, as in flow[a-b,-1].
func wordLength(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case r == '[':
			depth++
		case r == ']' && depth > 0:
			depth--
		case r == '\\' || unicode.IsSpace(r) || depth == 0 && symbol(r) != word:
			return i
		}
	}
	return len(text)
}
