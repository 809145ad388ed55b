package cost

import (
	"math"
	"slices"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/limit"
)

// Forbidden is the cost of a pair that is not allowed.
func Forbidden() float64 { return math.Inf(1) }

// IsMissing reports whether a cell of a [Store.Blank] row is still to be filled.
func IsMissing(cost float64) bool { return math.IsNaN(cost) }

// blockCells is the size of each block of a Store after its first.
const blockCells = 1 << 14

// A Store hands out rows of costs from large blocks, up to the limit on cells.
type Store struct {
	limits limit.Limits
	width  int
	used   int64
	free   []float64
}

// NewStore returns a store of rows of the given width. Its first block has
// room for likelyRows, which the size of the file must justify.
func NewStore(width, likelyRows int, limits limit.Limits) *Store {
	cells := min(int64(width)*int64(likelyRows), max(limits.Cells, 0))
	return &Store{limits: limits, width: width, free: make([]float64, cells)}
}

// Zeros returns a new row of zeros.
func (s *Store) Zeros() ([]float64, error) {
	s.used += int64(s.width)
	if err := s.limits.CheckCells(s.used); err != nil {
		return nil, err
	}
	if len(s.free) < s.width {
		s.free = make([]float64, s.width*(1+blockCells/s.width))
	}
	row := s.free[:s.width:s.width]
	s.free = s.free[s.width:]
	return row, nil
}

// Blank returns a new row in which every cost is missing.
func (s *Store) Blank() ([]float64, error) {
	row, err := s.Zeros()
	for a := range row {
		row[a] = math.NaN()
	}
	return row, err
}

// Restrict returns a new row that has the costs of the listed images, and
// forbids the others. A nil row costs 0 throughout.
func (s *Store) Restrict(row []float64, list []minhom.Vertex) ([]float64, error) {
	restricted, err := s.Zeros()
	if err != nil {
		return nil, err
	}
	for a := range restricted {
		restricted[a] = Forbidden()
	}
	for _, a := range list {
		if restricted[a] = 0; row != nil {
			restricted[a] = row[a]
		}
	}
	return restricted, nil
}

// Complete gives each missing cost of a row its default. Nil defaults are all
// missing. It returns the first image that still has no cost, or false.
func Complete(row, defaults []float64) (gap minhom.Vertex, found bool) {
	for a, cost := range defaults {
		if IsMissing(row[a]) {
			row[a] = cost
		}
	}
	a := slices.IndexFunc(row, IsMissing)
	return minhom.Vertex(a), a >= 0
}
