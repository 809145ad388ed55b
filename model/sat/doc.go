// Package sat writes formulas as clauses, and solves them on any [Solver].
//
// A [Formula] makes variables and collects clauses over them:
//
//	var f sat.Formula
//	rain, wet := f.NewVar(), f.NewVar()
//	f.Add(rain.Not(), wet)
//	solution, err := f.Solve(ctx, cdcl.Solver{}, rain, wet.Not())
//
// The literals after the solver are assumptions, which hold for that solve
// alone. Where they cannot all hold, the solution says which of them failed.
//
// Building never fails on the spot: the first mistake is kept, and returned by
// [Formula.Err] and [Formula.Solve]. A solver receives a normalised formula,
// and each assignment that it returns is checked against every clause.
package sat
