package table

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/homlp/homlp/internal/suggest"
	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/cost"
	"github.com/homlp/homlp/minhom/graphio/internal/names"
	"github.com/homlp/homlp/minhom/graphio/internal/sheet"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// Settings settle what a table of costs leaves open.
type Settings struct {
	// Decimal is the decimal mark, or 0 to tell it from the table.
	Decimal Mark
	// Default is the cost of whatever the table leaves out. Nil makes that an error.
	Default *float64
	// Shapes says which tables make sense.
	Shapes Shapes
}

// Shapes is a set of kinds of table.
type Shapes int

// The kinds of table.
const (
	ByPair  Shapes = 1 << iota // a cost for each vertex and image, wide or long
	Weights                    // one number for each vertex
)

// Costs is a table of costs that has been read, and may still have gaps.
type Costs struct {
	table
	numbers
	layout   layout
	settings Settings
	store    *cost.Store
	rows     [][]float64 // nil for a vertex that is not in the table
}

// An entry is one cell for a cost.
type entry struct {
	vertex, image minhom.Vertex
	text          string
	numeric       bool
	at            sheet.Place
}

// ReadCosts reads a table of costs or weights. A vertex that only the table has
// is added to the input.
func ReadCosts(ctx context.Context, s *sheet.Sheet, input, target *names.Index, settings Settings) (*Costs, error) {
	c := &Costs{table: newTable(s, input, target), settings: settings}
	head, err := c.head(ctx)
	if err != nil {
		return nil, err
	}
	if c.layout, err = c.chooseLayout(head, settings.Shapes); err != nil {
		return nil, err
	}
	width := target.NumVertices()
	switch {
	case c.AreWeights() && settings.Shapes&Weights == 0:
		return nil, s.Errorf(c.layout.firstLine, "the table has one number for each vertex, and needs a cost for each image: "+
			"head a column with each image's name, or use the columns vertex, image and cost")
	case c.AreWeights():
		width = 1
	case settings.Shapes&ByPair == 0:
		return nil, s.Errorf(c.layout.firstLine, "in a sum colouring, colour i costs i, so the table can only give each vertex a weight; "+
			"for other costs, use --problem coloring with --colors")
	}
	c.rows = make([][]float64, c.known)
	c.store = cost.NewStore(width, min(c.known, len(s.Text)/(2*width+1)), s.Limits)
	if err := c.eachEntry(ctx, func(e entry) error { return c.put(ctx, e) }); err != nil {
		return nil, err
	}
	c.noteIsolated()
	return c, nil
}

// AreWeights reports whether the table has just one number for each vertex.
func (c *Costs) AreWeights() bool { return c.layout.shape == weighted }

// eachEntry visits each cell that should hold a cost. Errors use it to find a
// cell again, so that reading need not remember where each cost was.
func (c *Costs) eachEntry(ctx context.Context, visit func(entry) error) error {
	l := &c.layout
	return c.eachRow(ctx, l.firstLine, func(row sheet.Row) (err error) {
		if err := c.checkWidth(row, *l); err != nil {
			return err
		}
		var e entry
		if e.vertex, err = c.vertexAt(row, l.vertex); err != nil {
			return err
		}
		for _, at := range l.costs {
			e.image, e.text, e.numeric, e.at = at.image, row.Cell(at.column), row.IsNumeric(at.column), row.At(at.column)
			if l.shape == long {
				e.image, err = c.imageAt(row, l.image)
			}
			if err == nil {
				err = visit(e)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (t *table) checkWidth(row sheet.Row, l layout) error {
	for column, cell := range row.Cells {
		if cell != "" && (column >= len(l.expected) || !l.expected[column]) {
			return t.sheet.Faultf(row.At(column), "%s is outside the table's columns; delete it, or quote the cell if a delimiter has split one in two", text.Quote(cell))
		}
	}
	return nil
}

func (c *Costs) put(ctx context.Context, e entry) (err error) {
	for int(e.vertex) >= len(c.rows) {
		c.rows = append(c.rows, nil)
	}
	if c.rows[e.vertex] == nil {
		if c.rows[e.vertex], err = c.store.Blank(); err != nil {
			return c.sheet.Wrap(e.at.Line, err)
		}
	}
	if e.text == "" {
		return nil
	}
	value, err := c.parse(ctx, e)
	if err != nil {
		return err
	}
	held := &c.rows[e.vertex][e.image]
	if !cost.IsMissing(*held) && *held != value {
		earlier, _ := c.find(ctx, func(o entry) bool { return o.vertex == e.vertex && o.image == e.image && o.text != "" })
		return c.sheet.Faultf(e.at, "%s is %s here, and %s in %v; keep one of the two rows",
			c.describe(e.vertex, e.image), text.Quote(e.text), text.Quote(earlier.text), earlier.at)
	}
	*held = value
	return nil
}

// find returns the first entry that matches.
func (c *Costs) find(ctx context.Context, matches func(entry) bool) (found entry, ok bool) {
	stop := errors.New("found")
	err := c.eachEntry(ctx, func(e entry) error {
		if matches(e) {
			found = e
			return stop
		}
		return nil
	})
	return found, errors.Is(err, stop)
}

func (c *Costs) describe(v, a minhom.Vertex) string {
	if c.AreWeights() {
		return "the weight of " + text.Quote(c.input.Name(v))
	}
	return fmt.Sprintf("the cost of mapping %s to %s", text.Quote(c.input.Name(v)), text.Quote(c.target.Name(a)))
}

// Complete returns a row for each input vertex: its costs, or its weight alone.
// A gap takes the default. Without one, it is an error unless the vertex's list
// rules the pair out.
func (c *Costs) Complete(ctx context.Context, lists Lists) ([][]float64, error) {
	absent := 0
	for v := range c.rows {
		v := minhom.Vertex(v)
		if c.rows[v] == nil {
			if c.settings.Default == nil {
				return nil, c.absent(v)
			}
			var err error
			if c.rows[v], err = c.store.Blank(); err != nil {
				return nil, c.sheet.Wrap(0, err)
			}
			absent++
		}
		if err := c.fillGaps(ctx, v, lists[v]); err != nil {
			return nil, err
		}
	}
	if absent > 0 {
		c.sheet.Notef(0, "%s no row, and took the default cost", text.Count(absent, "input vertex has", "input vertices have"))
	}
	return c.rows, nil
}

func (c *Costs) fillGaps(ctx context.Context, v minhom.Vertex, list []minhom.Vertex) error {
	for a, value := range c.rows[v] {
		switch a := minhom.Vertex(a); {
		case !cost.IsMissing(value):
		case c.settings.Default != nil:
			c.rows[v][a] = *c.settings.Default
		case list != nil && !c.AreWeights() && !slices.Contains(list, a):
			c.rows[v][a] = cost.Forbidden()
		default:
			return c.gap(ctx, v, a)
		}
	}
	return nil
}

const settleGap = "or set one for all that the table leaves out with --default-cost"

// gap returns the error for a cost that is missing from a vertex's rows.
func (c *Costs) gap(ctx context.Context, v, a minhom.Vertex) error {
	if e, ok := c.find(ctx, func(e entry) bool { return e.vertex == v && e.image == a }); ok {
		return c.sheet.Errorf(e.at.Line, "%v is empty; write %s, or inf to forbid it, %s", e.at, c.describe(v, a), settleGap)
	}
	if c.layout.shape == wide {
		return c.sheet.Errorf(c.layout.firstLine-1, "the image %s has no column; add one, or set a cost for it with --default-cost", text.Quote(c.target.Name(a)))
	}
	first, _ := c.find(ctx, func(e entry) bool { return e.vertex == v })
	return c.sheet.Errorf(first.at.Line, "no row gives %s; add one, with inf to forbid the pair, %s", c.describe(v, a), settleGap)
}

// absent returns the error for a vertex that has no row. If the table has names
// that the input lacks, one of them is likely to be this one, misspelt.
func (c *Costs) absent(v minhom.Vertex) error {
	name, first, others := c.input.Name(v), 0, -1
	if len(c.rows) > c.known {
		first = c.known
	}
	for _, row := range c.rows {
		if row == nil {
			others++
		}
	}
	cause := fmt.Sprintf("the input vertex %s has no row", text.Quote(name))
	if others > 0 {
		cause += fmt.Sprintf(", like %s", text.Count(others, "other", "others"))
	}
	nearest, ok := suggest.Nearest(name, func(yield func(string) bool) {
		for w := first; w < len(c.rows); w++ {
			if c.rows[w] != nil && !yield(c.input.Name(minhom.Vertex(w))) {
				return
			}
		}
	})
	if ok {
		cause += "; the nearest in the table is " + text.Quote(nearest)
	}
	return c.sheet.Errorf(0, "%s; add its row, or use --default-cost", cause)
}
