package jsonscan_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/limit"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

func scan(ctx context.Context, body string, depth int64) *jsonscan.Scanner {
	return jsonscan.New(ctx, &text.Source{Name: "f", Text: body}, limit.Limits{Depth: depth})
}

// decode builds the value that encoding/json builds with UseNumber.
func decode(s *jsonscan.Scanner) any {
	switch s.Peek() {
	case jsonscan.Number:
		at := s.Offset()
		if n, ok := s.Natural(); ok {
			s.Revisit(at, s.Skip)
			return json.Number(fmt.Sprint(n))
		}
		return json.Number(s.Number("a number"))
	case jsonscan.String:
		return s.String("a string")
	case jsonscan.Bool:
		return s.Bool("a boolean")
	case jsonscan.Array:
		var pair [2]int64
		if jsonscan.Naturals(s, pair[:]) {
			return []any{json.Number(fmt.Sprint(pair[0])), json.Number(fmt.Sprint(pair[1]))}
		}
		list := []any{}
		for range s.Array("a list") {
			list = append(list, decode(s))
		}
		return list
	case jsonscan.Object:
		object := map[string]any{}
		for key := range s.Object("an object") {
			object[key] = decode(s)
		}
		return object
	case jsonscan.Null, jsonscan.Invalid:
		s.Skip()
	}
	return nil
}

func FuzzScannerAgreesWithEncodingJSON(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -2.5e+3, 0, true, false, null], "": {}}`, `"\u00e9\ud83d\ude00\n\/"`, `[[], [ ]]`,
		`[1,]`, `01`, `-`, `1.`, `1e`, `{"a" 1}`, `{"a":1,}`, `"\x"`, `nul`, "\"\t\"", `1 2`, "", "1\x00",
		`12345678901234567890`, `[[1, 20],[0,01],[1,2,3],[1,2.5]]`, `[[1,2],[3, 40]]`, `"\u+123"`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			return
		}
		s := scan(t.Context(), text, 10_000)
		got := decode(s)
		err := s.End()
		if err != nil && strings.Contains(err.Error(), "surrogate") {
			return // encoding/json replaces these silently
		}
		if valid := json.Valid([]byte(text)); valid != (err == nil) {
			t.Fatalf("json.Valid(%q) = %v, and the scanner says %v", text, valid, err)
		}
		if err != nil {
			return
		}
		var want any
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&want); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
		var back string
		if err := json.Unmarshal(jsonscan.AppendQuoted(nil, text), &back); err != nil || back != text {
			t.Fatalf("%q is quoted as %q: %v", text, back, err)
		}
	})
}

func TestErrorsSayWhereAndWhy(t *testing.T) {
	for text, want := range map[string]string{
		"[1,\n \"é\" 2]":             `f:2: column 6: expected "," or "]", but found "2"`,
		`[1,]`:                       `f:1: column 4: expected a value, but found "]"`,
		`{'a': 1}`:                   `f:1: column 2: expected a key in double quotes, but found a single quote`,
		"// note\n1":                 `f:1: column 1: expected a value, but found a comment, which JSON does not allow`,
		`[NaN]`:                      `f:1: column 2: expected a value, but found "NaN"`,
		`["abc`:                      `f:1: column 2: the file ends inside this string`,
		`{"a": [1`:                   `f:1: column 9: expected "," or "]", but found the end of the file`,
		`"\ud800"`:                   `f:1: column 2: this escape is half of a surrogate pair`,
		strings.Repeat("[", 100_000): `f:1: column 9: over the limit of 8 levels of nesting; if the file is sound, raise the limit with --max-depth`,
	} {
		s := scan(t.Context(), text, 8)
		s.Skip()
		if err := s.End(); err == nil || err.Error() != want {
			t.Errorf("%.20q: got %v, want %s", text, err, want)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := scan(ctx, "["+strings.Repeat("1,", 1<<20)+"1]", 8)
	read := 0
	for read = range s.Array("a list") {
		if s.Skip(); read == 100 {
			cancel()
		}
	}
	if err := s.End(); !errors.Is(err, context.Canceled) || read > 1<<16 {
		t.Errorf("read %d values, and then got %v", read, err)
	}
}
