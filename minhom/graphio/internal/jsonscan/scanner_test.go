package jsonscan_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
)

// decode builds the value that encoding/json builds with UseNumber.
func decode(s *jsonscan.Scanner) any {
	switch s.Peek() {
	case jsonscan.Number:
		at := s.Offset()
		if n, ok := s.Natural(); ok {
			written, _ := json.Marshal(n)
			s.Revisit(at, s.Skip)
			return json.Number(written)
		}
		return json.Number(s.Number("a number"))
	case jsonscan.String:
		return string(s.String("a string"))
	case jsonscan.Bool:
		return s.Bool("a boolean")
	case jsonscan.Array:
		list := []any{}
		for range s.Array("a list") {
			list = append(list, decode(s))
		}
		return list
	case jsonscan.Object:
		object := map[string]any{}
		for key := range s.Object("an object") {
			object[string(key)] = decode(s)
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
		`12345678901234567890`, `"\u+123"`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			return
		}
		s := jsonscan.New(t.Context(), []byte(text), 10_000)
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
		"[1,\n \"é\" 2]":             `2:6: expected "," or "]", but found "2"`,
		`[1,]`:                       `1:4: expected a value, but found "]"`,
		`{'a': 1}`:                   `1:2: expected a key in double quotes, but found a single quote`,
		"// note\n1":                 `1:1: expected a value, but found a comment, which JSON does not allow`,
		`[NaN]`:                      `1:2: expected a value, but found "NaN"`,
		`["abc`:                      `1:2: the file ends inside this string`,
		`{"a": [1`:                   `1:9: expected "," or "]", but found the end of the file`,
		`"\ud800"`:                   `1:2: this escape is half of a surrogate pair`,
		strings.Repeat("[", 100_000): `1:9: values nest deeper than the limit of 8`,
	} {
		s := jsonscan.New(t.Context(), []byte(text), 8)
		s.Skip()
		if err := s.End(); err == nil || err.Error() != want {
			t.Errorf("%.20q: got %v, want %s", text, err, want)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := jsonscan.New(ctx, []byte("["+strings.Repeat("1,", 1<<20)+"1]"), 8)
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
