package native

import (
	"fmt"
	"math"

	"github.com/homlp/homlp/model"
)

// The solvers take what is above largest for infinite and what is below
// smallest for 0, each at thresholds of its own, or else overflow and abort.
const (
	largest  = 1e15
	smallest = 1e-11
)

// limit returns bounds that a solver can take. One that is too far out, as in
// an upper bound of 1e30, becomes infinite.
func (job *Job) limit(label model.Label, lower, upper float64) (_, _ float64, err error) {
	if lower > largest || upper < -largest {
		return 0, 0, fmt.Errorf("%q lies from %v to %v, which is beyond ±%v; scale it down", label, lower, upper, largest)
	}
	if lower < -largest && !math.IsInf(lower, -1) {
		lower, job.loosened = math.Inf(-1), true
	}
	if upper > largest && !math.IsInf(upper, 1) {
		upper, job.loosened = math.Inf(1), true
	}
	return lower, upper, nil
}

// negligible reports whether an entry is roundoff that cannot move its row.
func negligible(entry model.Entry, column *model.Column) bool {
	size := math.Abs(entry.Value)
	return size < smallest && size*max(-column.Lower, column.Upper) <= 1e-9
}

func checkCoefficient(entry model.Entry, row *model.Row, column *model.Column) error {
	if size := math.Abs(entry.Value); size < smallest || size > largest {
		return fmt.Errorf("the coefficient of %q in %q is %v, and its size must be from %v to %v; scale the constraint",
			column.Label, row.Label, entry.Value, smallest, largest)
	}
	return nil
}
