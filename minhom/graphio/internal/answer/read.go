package answer

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/names"
	"github.com/homlp/homlp/minhom/graphio/internal/sheet"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// unmapped is the image of a vertex that the file has not yet named.
const unmapped minhom.Vertex = -1

// ReadMapping reads the mapping in an answer, whether that is JSON or a table.
// It leaves the arcs and the lists to [minhom.Verify].
func ReadMapping(ctx context.Context, s *sheet.Sheet, instance *minhom.Instance) (minhom.Mapping, error) {
	r := reader{
		input:   finder{Index: names.NewIndex(instance.Input, "input")},
		target:  finder{Index: names.NewIndex(instance.Target, "target")},
		mapping: slices.Repeat(minhom.Mapping{unmapped}, instance.Input.NumVertices()),
	}
	read := r.readTable
	if strings.HasPrefix(strings.TrimLeft(s.Text, " \t\n"), "{") {
		read = r.readJSON
	}
	if err := read(ctx, s); err != nil {
		return nil, err
	}
	v := slices.Index(r.mapping, unmapped)
	switch {
	case v < 0:
		return r.mapping, nil
	case slices.Max(r.mapping) == unmapped:
		return nil, s.Errorf(0, "the file holds no mapping")
	}
	return nil, s.Errorf(0, "the input vertex %s has no image", text.Quote(instance.Input.Name(minhom.Vertex(v))))
}

type reader struct {
	input, target finder
	mapping       minhom.Mapping
}

func (r *reader) put(v, a minhom.Vertex) error {
	if earlier := r.mapping[v]; earlier != unmapped && earlier != a {
		return fmt.Errorf("%s maps to %s here, and to %s before; keep one of the two",
			text.Quote(r.input.Name(v)), text.Quote(r.target.Name(a)), text.Quote(r.target.Name(earlier)))
	}
	r.mapping[v] = a
	return nil
}

// readJSON reads the key "mapping", or else an object that is itself a mapping.
func (r *reader) readJSON(ctx context.Context, file *sheet.Sheet) error {
	s := jsonscan.New(ctx, file.Source, file.Limits)
	start, found, isBare, status := s.Offset(), false, true, ""
	for key := range s.Object("an answer") {
		switch kind := s.Peek(); {
		case key == "mapping" && kind == jsonscan.Object && found:
			s.Failf(s.KeyOffset(), `the key "mapping" is repeated`)
		case key == "mapping" && kind == jsonscan.Object:
			found = true
			r.readObject(s)
		case key == "status" && kind == jsonscan.String:
			status = s.String("a status")
		default:
			isBare = isBare && (kind == jsonscan.String || kind == jsonscan.Number)
			s.Skip()
		}
	}
	_, isImage := r.target.Find(status)
	switch {
	case found:
	case status != "" && !isImage:
		s.Failf(start, "the answer holds no mapping; its status is %s", text.Quote(status))
	case isBare:
		s.Revisit(start, func() { r.readObject(s) })
	default:
		s.Failf(start, `the file is not an answer: it has no "mapping" object`)
	}
	return s.End()
}

func (r *reader) readObject(s *jsonscan.Scanner) {
	const what = "the name of an image"
	for key := range s.Object("a mapping") {
		v, ok := r.input.Find(key)
		if !ok {
			s.Fail(s.KeyOffset(), r.input.Unknown(key))
			return
		}
		at, read := s.Offset(), s.String
		if s.Peek() == jsonscan.Number {
			read = s.Number
		}
		name := read(what)
		if a, ok := r.target.FindCell(name); ok {
			s.Fail(at, r.put(v, a))
		} else {
			s.Fail(at, r.target.Unknown(name))
		}
	}
}

// readTable reads the columns "vertex" and "image", or else the first two.
func (r *reader) readTable(ctx context.Context, s *sheet.Sheet) error {
	vertex, image, started := 0, 1, false
	for row, err := range s.VerbatimRows(ctx) {
		if err != nil {
			return err
		}
		if !started {
			if v, a := column(row, "vertex"), column(row, "image"); v >= 0 && a >= 0 {
				vertex, image, started = v, a, true
				continue
			}
			if len(row.Cells) == 1 && column(row, conflictHeader) == 0 {
				return s.Errorf(row.Line, "the answer holds no mapping, but a conflict")
			}
			_, isVertex := r.input.find(row.Cell(vertex))
			_, isImage := r.target.find(row.Cell(image))
			started = len(row.Cells) > 1 && (isImage || isVertex && row.Cell(image) != "")
		}
		if started {
			if err := r.readRow(s, row, vertex, image); err != nil {
				return err
			}
		}
	}
	return nil
}

func column(header sheet.Row, name string) int {
	return slices.IndexFunc(header.Cells, func(cell string) bool { return strings.EqualFold(strings.Trim(text.Clean(cell), `"`), name) })
}

func (r *reader) readRow(s *sheet.Sheet, row sheet.Row, vertex, image int) error {
	v, isVertex := r.input.find(row.Cell(vertex))
	a, isImage := r.target.find(row.Cell(image))
	switch {
	case (!isVertex || !isImage) && text.Clean(row.Cell(vertex)+row.Cell(image)) == "":
		return nil
	case !isVertex:
		return s.Fault(row.At(vertex), r.input.Unknown(row.Cell(vertex)))
	case !isImage:
		return s.Fault(row.At(image), r.target.Unknown(row.Cell(image)))
	}
	if err := r.put(v, a); err != nil {
		return s.Fault(row.At(image), err)
	}
	return nil
}

// A finder looks up the cells that [cell] wrote, and a spreadsheet may have
// saved again.
type finder struct {
	*names.Index
	byValue map[float64]minhom.Vertex // built at the first need; unmapped if shared
}

func (f *finder) find(cell string) (minhom.Vertex, bool) {
	if name, ok := strings.CutPrefix(strings.TrimLeft(cell, " "), "'"); ok && needsGuard(name) {
		if v, ok := f.Find(name); ok {
			return v, true
		}
	}
	if v, ok := f.Find(cell); ok {
		return v, true
	}
	return f.findNumber(cell)
}

// findNumber finds "007" by "7", and "1.10" by "1.1" or "1,1", unless several
// names have that value.
func (f *finder) findNumber(cell string) (minhom.Vertex, bool) {
	value, err := strconv.ParseFloat(strings.Replace(text.Clean(cell), ",", ".", 1), 64)
	if _, fraction, _ := strings.Cut(cell, ","); err != nil || len(fraction) == 3 { // 1,000 is not 1
		return 0, false
	}
	if f.byValue == nil {
		f.byValue = map[float64]minhom.Vertex{}
		for v, name := range f.Vertices() {
			if x, err := strconv.ParseFloat(name, 64); err == nil {
				if _, taken := f.byValue[x]; taken {
					v = unmapped
				}
				f.byValue[x] = v
			}
		}
	}
	v, ok := f.byValue[value]
	return v, ok && v != unmapped
}
