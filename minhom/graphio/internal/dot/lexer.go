package dot

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

type tokenKind uint8

const (
	end    tokenKind = iota // of the file
	symbol                  // punctuation, or an edge operator
	word                    // a bare name, a numeral or a keyword
	quoted                  // a string in quotes or in angle brackets
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

func (t token) isSymbol(s string) bool { return t.kind == symbol && t.text == s }

func (t token) isKeyword(keyword string) bool {
	return t.kind == word && len(t.text) == len(keyword) && strings.EqualFold(t.text, keyword)
}

func (t token) isName() bool { return t.kind == word || t.kind == quoted }

func (t token) String() string {
	if t.kind == end {
		return "the end of the file"
	}
	return text.Quote(t.text)
}

// A lexer keeps its first error, and after it sees only the end of the file.
type lexer struct {
	source *text.Source
	rest   string
	token  token // the next one
	err    error
}

func newLexer(source *text.Source) lexer {
	l := lexer{source: source, rest: source.Text}
	l.advance()
	return l
}

func (l *lexer) offset() int { return len(l.source.Text) - len(l.rest) }

// fail stops the lexer, unless err is nil.
func (l *lexer) fail(offset int, err error) {
	if err != nil && l.err == nil {
		l.err, l.rest, l.token = l.source.Wrap(l.source.LineAt(offset), err), "", token{}
	}
}

// advance returns the next token, and reads the one after it.
func (l *lexer) advance() token {
	passed := l.token
	l.skipSpace()
	next := token{offset: l.offset()}
	switch {
	case l.rest == "":
	case l.rest[0] == '"':
		next.kind, next.text = quoted, l.concatenation()
	case l.rest[0] == '<':
		next.kind, next.text = quoted, l.html()
	case strings.HasPrefix(l.rest, "->"), strings.HasPrefix(l.rest, "--"):
		next.kind, next.text = symbol, l.take(2)
	case inWord(l.rest[0]), len(l.rest) > 1 && l.rest[0] == '-' && (l.rest[1] == '.' || l.rest[1]-'0' <= 9):
		n := 1
		for n < len(l.rest) && inWord(l.rest[n]) {
			n++
		}
		next.kind, next.text = word, text.Clean(l.take(n))
	default:
		next.kind, next.text = symbol, l.take(1)
	}
	if l.err == nil {
		l.token = next
	}
	return passed
}

func inWord(c byte) bool {
	return c|0x20-'a' < 26 || c-'0' <= 9 || c == '_' || c == '.' || c >= utf8.RuneSelf
}

func (l *lexer) take(n int) string {
	taken := l.rest[:n]
	l.rest = l.rest[n:]
	return taken
}

// skipSpace passes spaces and comments.
func (l *lexer) skipSpace() {
	for l.rest != "" {
		switch c := l.rest[0]; {
		case c <= ' ':
			l.rest = l.rest[1:]
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(l.rest)
			if !unicode.IsSpace(r) {
				return
			}
			l.rest = l.rest[size:]
		case c == '#', strings.HasPrefix(l.rest, "//"):
			_, l.rest, _ = strings.Cut(l.rest, "\n")
		case strings.HasPrefix(l.rest, "/*"):
			_, after, closed := strings.Cut(l.rest[2:], "*/")
			if !closed {
				l.fail(l.offset(), errors.New("a comment opens here and is never closed"))
			}
			l.rest = after
		default:
			return
		}
	}
}

// concatenation reads quoted strings that are joined by plus signs.
func (l *lexer) concatenation() string {
	parts := []string{l.quotedString()}
	for l.skipSpace(); strings.HasPrefix(l.rest, "+"); l.skipSpace() {
		l.take(1)
		if l.skipSpace(); !strings.HasPrefix(l.rest, `"`) {
			l.fail(l.offset(), errors.New(`expected a string in quotes after "+"`))
			return ""
		}
		parts = append(parts, l.quotedString())
	}
	return strings.Join(parts, "")
}

// quotedString follows Graphviz: a backslash escapes a quote or a line end, and
// otherwise stays in the string.
func (l *lexer) quotedString() string {
	var unescaped strings.Builder
	for i, plain := 1, 1; i < len(l.rest); i++ {
		switch {
		case l.rest[i] == '"' && plain == 1:
			return l.take(i + 1)[1:i]
		case l.rest[i] == '"':
			return unescaped.String() + l.take(i + 1)[plain:i]
		case l.rest[i] != '\\':
		case strings.HasPrefix(l.rest[i+1:], `"`):
			unescaped.WriteString(l.rest[plain:i])
			i, plain = i+1, i+1
		case strings.HasPrefix(l.rest[i+1:], "\n"):
			unescaped.WriteString(l.rest[plain:i])
			i, plain = i+1, i+2
		default:
			i++
		}
	}
	l.fail(l.offset(), errors.New("a quote opens here and is never closed"))
	return ""
}

// html reads a string in angle brackets, which may nest.
func (l *lexer) html() string {
	depth := 0
	for i := range len(l.rest) {
		switch l.rest[i] {
		case '<':
			depth++
		case '>':
			if depth--; depth == 0 {
				return l.take(i + 1)[1:i]
			}
		}
	}
	l.fail(l.offset(), errors.New(`a "<" opens here and is never closed`))
	return ""
}
