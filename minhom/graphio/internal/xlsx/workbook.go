// Package xlsx reads the values in an Excel workbook (ECMA-376), within limits.
//
// It stands in for excelize, whose start-up alone would cost every run of the
// command more time than reading a typical instance does.
package xlsx

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"strconv"
	"strings"

	"github.com/homlp/homlp/minhom/graphio/internal/limit"
)

// Matches reports whether data starts as a zip archive, and so a workbook, does.
func Matches(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// A Workbook is an open file.
type Workbook struct {
	Sheets []Sheet

	archive
	strings    []string
	dateStyles []bool // by the index of the style
}

// A Sheet is one tab of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads what the sheets of a workbook share.
func Open(ctx context.Context, data []byte, limits limit.Limits) (*Workbook, error) {
	zipped, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	w := &Workbook{archive: archive{parts: map[string]*zip.File{}, limits: limits, packed: int64(len(data))}}
	for _, part := range zipped.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, "\\", "/"))] = part
	}
	notWorkbook := errors.New("the file is a zip archive, but not an xlsx workbook; save the table as xlsx or CSV")
	if w.parts["_rels/.rels"] == nil {
		return nil, notWorkbook
	}
	root, err := w.linksOf(ctx, "")
	if err != nil {
		return nil, err
	}
	main := root.byKind["officeDocument"]
	if !strings.HasSuffix(main, ".xml") || strings.HasPrefix(main, "word/") {
		return nil, notWorkbook
	}
	linked, err := w.linksOf(ctx, main)
	if err == nil {
		err = w.readSheets(ctx, main, linked)
	}
	if part, ok := linked.byKind["sharedStrings"]; ok && err == nil {
		err = w.readStrings(ctx, part)
	}
	if part, ok := linked.byKind["styles"]; ok && err == nil {
		err = w.readStyles(ctx, part)
	}
	return w, err
}

func (w *Workbook) readSheets(ctx context.Context, part string, linked links) error {
	return w.walk(ctx, part, visitor{start: func(element xml.StartElement) error {
		if element.Name.Local == "sheet" {
			state := attribute(element, "state")
			w.Sheets = append(w.Sheets, Sheet{
				Name:   attribute(element, "name"),
				Hidden: state != "" && state != "visible",
				part:   linked.byID[attribute(element, "id")],
			})
		}
		return nil
	}})
}

func (w *Workbook) readStrings(ctx context.Context, part string) error {
	var value cellText
	return w.walk(ctx, part, visitor{
		start: func(element xml.StartElement) error {
			value.start(element.Name.Local)
			return nil
		},
		text: value.add,
		end: func(name string) error {
			if value.end(name); name == "si" {
				w.strings = append(w.strings, value.take())
			}
			return w.limits.CheckCells(int64(len(w.strings)))
		},
	})
}

// readStyles finds the styles that show a number as a date.
func (w *Workbook) readStyles(ctx context.Context, part string) error {
	codes, inCellStyles := map[string]string{}, false
	return w.walk(ctx, part, visitor{
		start: func(element xml.StartElement) error {
			switch id := attribute(element, "numFmtId"); {
			case element.Name.Local == "numFmt":
				codes[id] = attribute(element, "formatCode")
			case element.Name.Local == "cellXfs":
				inCellStyles = true
			case element.Name.Local == "xf" && inCellStyles:
				w.dateStyles = append(w.dateStyles, isDateFormat(id, codes[id]))
			}
			return nil
		},
		end: func(name string) error {
			if name == "cellXfs" {
				return errEnough
			}
			return nil
		},
	})
}

// isDateFormat reports whether a number format shows a date or a time. Formats
// that are built in have no code.
func isDateFormat(id, code string) bool {
	if code == "" {
		n, _ := strconv.Atoi(id)
		return 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58
	}
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(code[i+1:], '"')
		case '[':
			i += 1 + strings.IndexByte(code[i+1:], ']')
		case '#', '?', '0':
			return false
		case 'd', 'm', 'y', 'h', 'D', 'M', 'Y', 'H':
			return true
		}
	}
	return false
}

// A cellText gathers a value, or the runs of a string without their phonetic hints.
type cellText struct {
	gathered         []byte
	inside, phonetic bool
}

func (c *cellText) start(name string) {
	c.phonetic = c.phonetic || name == "rPh"
	c.inside = (name == "t" || name == "v") && !c.phonetic
}

func (c *cellText) add(data xml.CharData) {
	if c.inside {
		c.gathered = append(c.gathered, data...)
	}
}

func (c *cellText) end(name string) {
	c.inside, c.phonetic = false, c.phonetic && name != "rPh"
}

// take returns what was gathered, with escapes such as _x000D_ undone.
func (c *cellText) take() string {
	const length = len("_x000D_")
	rest := string(c.gathered)
	c.gathered = c.gathered[:0]
	var out strings.Builder
	for i := strings.Index(rest, "_x"); i >= 0 && i+length <= len(rest); i = strings.Index(rest, "_x") {
		out.WriteString(rest[:i])
		if unit, err := strconv.ParseUint(rest[i+2:i+length-1], 16, 16); err == nil && rest[i+length-1] == '_' {
			out.WriteRune(rune(unit))
			rest = rest[i+length:]
		} else {
			out.WriteByte('_')
			rest = rest[i+1:]
		}
	}
	return out.String() + rest
}
