package paper

import (
	"math"

	"github.com/homlp/homlp/minhom/internal/float"
)

// A sum adds floats so that the exact total is known to be at least its floor.
// The floor is the total itself where that is a float and little was lost on
// the way, as with whole numbers.
type sum struct {
	rounded float64
	lost    float64 // at most what rounding has taken from the total
}

func (s *sum) add(x float64) {
	var lost float64
	s.rounded, lost = float.TwoSum(s.rounded, x)
	s.lost = addDown(s.lost, lost)
}

// floor returns a float that is at most the total. After an overflow it is -Inf.
func (s *sum) floor() float64 {
	if total := addDown(s.rounded, s.lost); !math.IsNaN(total) {
		return total
	}
	return math.Inf(-1)
}

// addDown returns a + b, rounded towards -Inf.
func addDown(a, b float64) float64 {
	rounded, lost := float.TwoSum(a, b)
	if lost >= 0 {
		return rounded
	}
	return math.Nextafter(rounded, math.Inf(-1)) // an overflow comes here too, as NaN
}
