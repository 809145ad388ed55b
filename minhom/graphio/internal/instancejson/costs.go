package instancejson

import (
	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/cost"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
	"github.com/homlp/homlp/minhom/graphio/internal/text"
)

// defaultRow stands for the vertex of "default_costs".
const defaultRow minhom.Vertex = -1

// A placedRow says where the costs of a vertex start.
type placedRow struct {
	vertex minhom.Vertex
	at     jsonscan.Offset
}

func (r *reader) readDefaults() {
	if r.costs == nil {
		r.costsAt = r.Offset()
	}
	r.defaults = r.readRow(cost.NewStore(r.target.NumVertices(), 1, r.Limits()), defaultRow)
}

func (r *reader) readCosts() {
	n, width := r.input.NumVertices(), r.target.NumVertices()
	r.costsAt = r.Offset()
	r.costs = make([][]float64, n)
	r.store = cost.NewStore(width, min(n, r.Remaining()/(2*width+1)), r.Limits())
	if r.Peek() == jsonscan.Object {
		r.readNamedRows()
		return
	}
	rows := 0
	for v := range r.Array("a list of rows, or an object keyed by input vertex") {
		if rows++; v < n {
			r.costs[v] = r.readRow(r.store, minhom.Vertex(v))
		} else {
			r.Skip()
		}
	}
	if rows != n {
		r.Failf(r.costsAt, `"costs" has %s, and the input has %s%s`,
			text.Count(rows, "row", "rows"), text.Count(n, "vertex", "vertices"), ifShort(rows, n))
	}
}

func (r *reader) readNamedRows() {
	for key := range r.Object("an object") {
		switch v, ok := r.find(r.input, key, r.KeyOffset()); {
		case !ok:
		case r.costs[v] != nil:
			failRepeated(r.Scanner, key)
		default:
			r.costs[v] = r.readRow(r.store, v)
		}
	}
}

func (r *reader) readRow(store *cost.Store, v minhom.Vertex) []float64 {
	at := r.Offset()
	if r.Peek() == jsonscan.Object {
		row, err := store.Blank()
		r.Fail(at, err)
		r.readNamedCosts(row)
		if v != defaultRow {
			r.unchecked = append(r.unchecked, placedRow{v, at})
		}
		return row
	}
	row, err := store.Zeros()
	r.Fail(at, err)
	if jsonscan.Naturals(r.Scanner, row) {
		return row
	}
	length := 0
	for a := range r.Array("a row of costs, as a list or an object") {
		if length++; a >= len(row) {
			r.Skip()
		} else if n, ok := r.Natural(); ok {
			row[a] = float64(n)
		} else {
			row[a] = r.readCost()
		}
	}
	if length != len(row) {
		r.Failf(at, "%s has %s, and the target has %s%s",
			r.rowName(v), text.Count(length, "cost", "costs"), text.Count(len(row), "vertex", "vertices"), ifShort(length, len(row)))
	}
	return row
}

// ifShort gives advice for a short list, which does not show what it leaves out.
func ifShort(length, full int) string {
	if length >= full {
		return ""
	}
	return `; only an object keyed by name can leave some to "default_costs"`
}

func (r *reader) rowName(v minhom.Vertex) string {
	if v == defaultRow {
		return `"default_costs"`
	}
	return "the row of " + text.Quote(r.input.Name(v))
}

func (r *reader) readNamedCosts(row []float64) {
	for key := range r.Object("an object") {
		switch a, ok := r.find(r.target, key, r.KeyOffset()); {
		case !ok:
		case !cost.IsMissing(row[a]):
			failRepeated(r.Scanner, key)
		default:
			row[a] = r.readCost()
		}
	}
}

func (r *reader) readCost() float64 {
	if r.Null() {
		return cost.Forbidden()
	}
	at := r.Offset()
	value, err := cost.Parse(r.Number("a cost, or null to forbid the pair"))
	r.Fail(at, err)
	return value
}

// completeCosts gives what "costs" left out its default.
func (r *reader) completeCosts() {
	if r.complete || r.Err() != nil || (r.costs == nil && r.defaults == nil) {
		return
	}
	r.complete = true
	if r.costs == nil {
		r.costs = make([][]float64, r.input.NumVertices())
	}
	for _, row := range r.unchecked {
		if a, found := cost.Complete(r.costs[row.vertex], r.defaults); found {
			r.failMissing(row, a)
			return
		}
	}
	gap, partial := cost.Complete(r.defaults, nil)
	for v, row := range r.costs {
		if row != nil {
			continue
		}
		if partial || (r.defaults == nil && r.target.NumVertices() > 0) {
			r.failMissing(placedRow{minhom.Vertex(v), r.costsAt}, max(gap, 0))
			return
		}
		r.costs[v] = r.defaults
	}
}

func (r *reader) failMissing(row placedRow, a minhom.Vertex) {
	r.Failf(row.at, `there is no cost for mapping %s to %s; give one, or null to forbid the pair, in "costs" or "default_costs"`,
		text.Quote(r.input.Name(row.vertex)), text.Quote(r.target.Name(a)))
}
