package paper

import "math"

// A sum adds floats so that the exact total is known to be at least its floor.
// The floor is the total itself where that is a float and little was lost on
// the way, as with whole numbers.
type sum struct {
	rounded float64
	lost    float64 // at most what rounding has taken from the total
}

func (s *sum) add(x float64) {
	var lost float64
	s.rounded, lost = twoSum(s.rounded, x)
	s.lost = addDown(s.lost, lost)
}

// floor returns a float that is at most the total. After an overflow it is -Inf.
func (s *sum) floor() float64 {
	if total := addDown(s.rounded, s.lost); !math.IsNaN(total) {
		return total
	}
	return math.Inf(-1)
}

// twoSum is Knuth's: short of an overflow, a + b is exactly rounded + lost.
func twoSum(a, b float64) (rounded, lost float64) {
	rounded = a + b
	partOfB := rounded - a
	return rounded, (a - (rounded - partOfB)) + (b - partOfB)
}

// addDown returns a + b, rounded towards -Inf.
func addDown(a, b float64) float64 {
	rounded, lost := twoSum(a, b)
	if lost >= 0 {
		return rounded
	}
	return math.Nextafter(rounded, math.Inf(-1)) // an overflow comes here too, as NaN
}
