package problem

// A Result is what a method found out about a problem.
type Result struct {
	// Mapping is the best homomorphism found, or nil.
	Mapping Mapping
	// Proved says that the search is complete: the mapping is optimal or, if
	// it is nil, there is no homomorphism.
	Proved bool
	// Bound is at most the optimum, rounding error included, or -Inf. It is
	// not read when the result is proved.
	Bound float64
	// Steps tells a person what was done, in a short lower-case phrase each.
	Steps []string
}
