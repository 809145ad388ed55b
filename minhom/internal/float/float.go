// Package float accounts for the rounding error of floating-point sums.
package float

// TwoSum is Knuth's: short of an overflow, a + b is exactly rounded + lost.
func TwoSum(a, b float64) (rounded, lost float64) {
	rounded = a + b
	partOfB := rounded - a
	return rounded, (a - (rounded - partOfB)) + (b - partOfB)
}
