// Package simplex is the built-in solver for linear and integer programs. It is
// pure Go, so it needs nothing installed:
//
//	solution, err := m.Solve(ctx, simplex.Backend{}, model.Options{})
//
// It solves LPs by the sparse dual simplex method, and integer programs by branch
// and cut on top of that. It is deterministic. Where rounding error keeps it from
// a proof it returns an error, and not a doubtful status.
//
// The method, its tolerances and its limits are in docs/simplex.md.
package simplex
