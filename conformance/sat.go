package conformance

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/model/sat"
)

type clause = []sat.Literal

func satCases() []testCase {
	check := func(name string, check func(context.Context, *suite) error) testCase {
		return testCase{name: "sat/" + name, since: 1, check: check}
	}
	chain := []clause{{-1, 2}, {-2, 3}, {-3, -4}}
	return []testCase{
		check("units", small(3, []clause{{1}, {-2}, {-1, 2, 3}})),
		check("opposed-units", small(1, []clause{{1}, {-1}})),
		check("no-clauses", small(2, nil, -2)),
		check("empty-clause", small(1, []clause{{1}, {}})),
		check("repeated-literals", small(2, []clause{{1, 1}, {2, -2}, {-1, -2, -1}})),
		check("unused-variables", small(9, []clause{{2, 4}, {-2}}, 7, -8)),
		check("assumptions/hold", small(4, chain, 1)),
		check("assumptions/fail", small(6, chain, 5, 1, -6, 4)),
		check("assumptions/against-a-unit", small(2, []clause{{1}}, 2, -1)),
		check("assumptions/are-forgotten", checkForgotten),
		check("seeded/formulas", eachSeed(40, checkRandomFormula)),
		check("pigeonhole", checkPigeonhole),
		check("many-variables", checkManyVariables),
		check("homomorphisms/list", checkListing),
		check("homomorphisms/find", checkFind),
		check("deadline", stoppingSAT(context.WithTimeout)),
		check("cancel/before", stoppingSAT(alreadyCancelled)),
		check("cancel/during", stoppingSAT(cancelAfter)),
		check("concurrent", func(ctx context.Context, s *suite) error {
			return concurrently(8, func(worker int) error {
				random := newRandom(worker)
				return at(cmp.Or(checkRandomFormula(ctx, s, random), checkRandomFormula(ctx, s, random)), "worker %d", worker)
			})
		}),
	}
}

func newFormula(vars int, clauses []clause) *sat.Formula {
	formula := new(sat.Formula)
	for range vars {
		formula.NewVar()
	}
	for _, c := range clauses {
		formula.Add(c...)
	}
	return formula
}

// satisfiable tries each assignment.
func satisfiable(vars int, clauses []clause, assumptions []sat.Literal) bool {
	for values := range 1 << vars {
		holds := func(l sat.Literal) bool { return values>>(l.Var()-1)&1 == 1 == (l > 0) }
		if !slices.ContainsFunc(assumptions, func(l sat.Literal) bool { return !holds(l) }) &&
			!slices.ContainsFunc(clauses, func(c clause) bool { return !slices.ContainsFunc(c, holds) }) {
			return true
		}
	}
	return false
}

// small returns the check of a formula against brute force. The values of a
// satisfiable one are checked by the formula itself.
func small(vars int, clauses []clause, assumptions ...sat.Literal) func(context.Context, *suite) error {
	return func(ctx context.Context, s *suite) error {
		got, err := s.decide(ctx, newFormula(vars, clauses), assumptions...)
		switch {
		case err != nil || got.Status == sat.Satisfiable:
			return err
		case satisfiable(vars, clauses, assumptions):
			return at(differ(sat.Satisfiable, got.Status), "the status")
		case satisfiable(vars, clauses, got.Failed):
			return at(differ("some that cannot hold together", got.Failed), "the failed assumptions among %v", assumptions)
		}
		return nil
	}
}

func checkForgotten(ctx context.Context, s *suite) error {
	for _, assumptions := range [][]sat.Literal{{-1}, {-2}, {-1, -2}, nil} {
		if err := small(2, []clause{{1, 2}}, assumptions...)(ctx, s); err != nil {
			return at(err, "assuming %v", assumptions)
		}
	}
	return nil
}

// checkRandomFormula has 3 literals in a clause, near the threshold at which
// half of all formulas are satisfiable.
func checkRandomFormula(ctx context.Context, s *suite, random *rand.Rand) error {
	const vars = 11
	literals := func(count int) []sat.Literal {
		chosen := make([]sat.Literal, count)
		for i, v := range random.Perm(vars)[:count] {
			chosen[i] = sat.Literal((v + 1) * (1 - 2*random.IntN(2)))
		}
		return chosen
	}
	assumptions := literals(random.IntN(5))
	clauses := make([]clause, 54-6*len(assumptions))
	for i := range clauses {
		clauses[i] = literals(3)
	}
	return small(vars, clauses, assumptions...)(ctx, s)
}

// pigeonhole says that each pigeon has a hole to itself.
func pigeonhole(pigeons, holes int) (vars int, clauses []clause) {
	in := func(pigeon, hole int) sat.Literal { return sat.Literal(1 + pigeon*holes + hole) }
	for pigeon := range pigeons {
		var somewhere clause
		for hole := range holes {
			somewhere = append(somewhere, in(pigeon, hole))
			for other := range pigeon {
				clauses = append(clauses, clause{-in(pigeon, hole), -in(other, hole)})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return pigeons * holes, clauses
}

func (s *suite) expectSAT(ctx context.Context, formula *sat.Formula, want sat.Status) error {
	got, err := s.decide(ctx, formula)
	if err == nil && got.Status != want {
		return at(differ(want, got.Status), "the status")
	}
	return err
}

func checkPigeonhole(ctx context.Context, s *suite) error {
	return cmp.Or(
		s.expectSAT(ctx, newFormula(pigeonhole(6, 6)), sat.Satisfiable),
		s.expectSAT(ctx, newFormula(pigeonhole(6, 5)), sat.Unsatisfiable))
}

// checkManyVariables has more than 16 bits can count, and values that fill many
// lines of output.
func checkManyVariables(ctx context.Context, s *suite) error {
	const vars = 70_000
	formula := newFormula(vars, []clause{{1}})
	for v := sat.Literal(1); v < vars; v++ {
		formula.Add(-v, v+1)
	}
	return s.expectSAT(ctx, formula, sat.Satisfiable)
}

func checkListing(ctx context.Context, s *suite) error {
	for _, in := range seededInstances()[:10] {
		if err := s.checkBySAT(ctx, in); err != nil {
			return at(err, "%v", in)
		}
	}
	return nil
}

// checkFind colours the Mycielski graph on 23 vertices, which needs 5 colours
// and has no triangle. That is too much for Find to settle without the solver.
func checkFind(ctx context.Context, s *suite) error {
	var adjacent func(size, u, v int) bool
	adjacent = func(size, u, v int) bool {
		switch half := size / 2; {
		case size == 2:
			return u != v
		case u > v:
			return adjacent(size, v, u)
		case v == size-1:
			return u >= half && u != v
		default:
			return u < half && adjacent(half, u, v%half)
		}
	}
	input := digraph(23, func(u, v int) bool { return adjacent(23, u, v) })
	for i, want := range []minhom.Status{minhom.Infeasible, minhom.Feasible} {
		colours := 4 + i
		instance := &minhom.Instance{Input: input, Target: digraph(colours, func(a, b int) bool { return a != b })}
		got, err := minhom.Find(ctx, instance, minhom.FindOptions{SAT: s.solver})
		if err == nil && got.Status != want {
			err = differ(want, got.Status)
		}
		if err != nil {
			return at(err, "%d colours", colours)
		}
	}
	return nil
}

func alreadyCancelled(ctx context.Context, _ time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	cancel()
	return ctx, cancel
}

// stoppingSAT returns the check that a solve which is cut short returns soon,
// and does not take running out of time for a proof.
func stoppingSAT(end ending) func(context.Context, *suite) error {
	return func(ctx context.Context, s *suite) error {
		formula := hiddenParity()
		return s.atEachDelay(ctx, end, func(ctx context.Context) error {
			got, err := formula.Solve(ctx, s.solver)
			if err == nil && got.Status == sat.Unsatisfiable {
				return at(differ(fmt.Sprint(sat.Unknown, " or ", sat.Satisfiable), got.Status), "the status")
			}
			return err
		})
	}
}

// hiddenParity returns random parity equations that hold at a planted point.
// Clause learning takes exponential time on them.
func hiddenParity() *sat.Formula {
	const vars = 500
	random, formula := newRandom(1), newFormula(vars, nil)
	planted := random.Perm(vars) // a variable is true where its entry is odd
	for range vars {
		chosen, parity := random.Perm(vars)[:4], 0
		for _, v := range chosen {
			parity ^= planted[v] & 1
		}
		for values := range uint(1 << len(chosen)) {
			if bits.OnesCount(values)&1 == parity {
				continue
			}
			var others clause // any values but these
			for i, v := range chosen {
				others = append(others, sat.Literal((v+1)*(1-2*int(values>>i&1))))
			}
			formula.Add(others...)
		}
	}
	return formula
}
