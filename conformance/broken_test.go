package conformance

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/model"
)

// A call is one solve, on a copy of the problem that a fault may change.
type call struct {
	ctx     context.Context
	given   *model.Problem
	problem model.Problem
	options model.Options
}

// broken is the built-in backend with a fault before its solve, or after.
type broken struct {
	simplex.Backend
	before func(c *call)
	after  func(c *call, s *model.Solution)
	err    func(c *call) error
}

func (b broken) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	c := &call{ctx, problem, clone(problem), options}
	if b.before != nil {
		b.before(c)
	}
	solution, err := b.Backend.Solve(c.ctx, &c.problem, c.options)
	if err == nil && b.after != nil {
		b.after(c, solution)
	}
	if b.err != nil {
		err = b.err(c)
	}
	return solution, err
}

func eachColumn(change func(*model.Column)) broken {
	return broken{before: func(c *call) {
		for j := range c.problem.Columns {
			change(&c.problem.Columns[j])
		}
	}}
}

func eachRow(change func(*model.Row)) broken {
	return broken{before: func(c *call) {
		for i := range c.problem.Rows {
			change(&c.problem.Rows[i])
		}
	}}
}

func onStatus(status model.Status, change func(*model.Solution)) broken {
	return broken{after: func(_ *call, s *model.Solution) {
		if s.Status == status {
			change(s)
		}
	}}
}

// mustFail runs one case or group, and wants a failure that explains itself.
func mustFail(t *testing.T, s *suite) {
	t.Helper()
	report, err := s.run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	at := slices.IndexFunc(report, func(r Result) bool { return r.Outcome == Failed })
	if at < 0 || report.Err() == nil {
		t.Fatalf("no case failed: %v", report)
	}
	if r := report[at]; r.Expected == "" || r.Got == "" {
		t.Errorf("the failure lacks what was expected or what came: %v", r)
	}
	t.Log(report[at])
}

func TestBrokenBackendsFail(t *testing.T) {
	dropsARow := broken{before: func(c *call) { c.problem.Rows = c.problem.Rows[:max(1, len(c.problem.Rows)-1)] }}
	var shared atomic.Pointer[model.Problem]
	for _, test := range []struct {
		fault, caughtBy string
		backend         broken
	}{
		{"drops a row", "contract/rows/ranged", dropsARow},
		{"drops a row of a system", "bijection/s/seeded", dropsARow},
		{"ignores integrality", "contract/integers", eachColumn(func(c *model.Column) { c.Integer = false })},
		{"flips the sense", "contract/objective/maximise", eachColumn(func(c *model.Column) { c.Cost = -c.Cost })},
		{"ignores the objective", "bijection/support/seeded", eachColumn(func(c *model.Column) { c.Cost = 0 })},
		{"takes free for not negative", "contract/bounds/free", eachColumn(func(c *model.Column) {
			if math.IsInf(c.Lower-c.Upper, 0) {
				c.Lower = max(c.Lower, 0)
			}
		})},
		{"takes integers for binaries", "contract/integers/far-from-the-lp", eachColumn(func(c *model.Column) { c.Upper = 1 })},
		{"has a finite infinity", "contract/status/unbounded", eachColumn(func(c *model.Column) { c.Upper = min(c.Upper, 1e6) })},
		{"holds costs in single precision", "contract/numbers/close-costs", eachColumn(func(c *model.Column) { c.Cost = float64(float32(c.Cost)) })},
		{"reads a range as its lower end", "contract/rows/ranged", eachRow(func(r *model.Row) { r.Upper = r.Lower })},
		{"reads an equation as at most", "contract/rows/equal", eachRow(func(r *model.Row) { r.Lower = -inf })},
		{"writes 12 digits", "contract/numbers/fifteen-digits", eachRow(func(r *model.Row) { r.Lower = math.Round(r.Lower*1e11) / 1e11 })},
		{"calls unbounded infeasible", "contract/status/unbounded", onStatus(model.Unbounded, func(s *model.Solution) { *s = model.Solution{Status: model.Infeasible} })},
		{"calls infeasible unbounded", "contract/status/infeasible-with-a-ray", onStatus(model.Infeasible, func(s *model.Solution) { s.Status = model.Unbounded })},
		{"has duals without signs", "contract/seeded/duals", onStatus(model.Optimal, func(s *model.Solution) {
			for i := range s.Duals {
				s.Duals[i] = math.Abs(s.Duals[i])
			}
		})},
		{"gives up unasked", "contract/seeded/lps", onStatus(model.Optimal, func(s *model.Solution) { s.Status, s.Bound = model.Interrupted, -inf })},
		{"claims optimal at a timeout", "contract/deadline", onStatus(model.Interrupted, func(s *model.Solution) { s.Status = model.Optimal })},
		{"claims infeasible at a timeout", "contract/deadline", onStatus(model.Interrupted, func(s *model.Solution) { *s = model.Solution{Status: model.Infeasible} })},
		{"leaves its bound at 0", "contract/cancel/before", onStatus(model.Interrupted, func(s *model.Solution) { s.Bound = 0 })},
		{"has a bound of NaN", "contract/cancel/before", onStatus(model.Interrupted, func(s *model.Solution) { s.Bound = math.NaN() })},
		{"makes a cancel an error", "contract/cancel/before", broken{err: func(c *call) error { return c.ctx.Err() }}},
		{"is missing", "contract/terms", broken{err: func(*call) error { return errors.New("not installed") }}},
		{"panics", "contract/concurrent", broken{before: func(*call) { panic("out of range") }}},
		{"has a gap by default", "contract/gap/none-by-default", broken{
			before: func(c *call) { c.options.Gap = 1e-4 },
			after:  func(_ *call, s *model.Solution) { s.Status = model.Optimal },
		}},
		{"reads the gap as ten times more", "contract/gap/honoured", broken{before: func(c *call) { c.options.Gap *= 10 }}},
		{"returns its start", "contract/start/integers", broken{after: func(c *call, s *model.Solution) { s.Values = c.options.Start }}},
		{"changes the problem", "contract/problem-unchanged", broken{after: func(c *call, _ *model.Solution) { c.given.Rows[0].Entries[0].Value *= 2 }}},
		{"keeps its problem in a global", "contract/concurrent", broken{before: func(c *call) {
			shared.Store(c.given)
			time.Sleep(5 * time.Millisecond)
			c.problem = clone(shared.Load())
		}}},
	} {
		t.Run(test.fault, func(t *testing.T) { mustFail(t, newSuite(Options{Backend: test.backend, Case: test.caughtBy})) })
	}
}

func TestABackendThatNeverReturnsFails(t *testing.T) {
	s := newSuite(Options{Backend: broken{before: func(*call) { <-t.Context().Done() }}, Case: "contract/cancel"})
	s.patience = 10 * time.Millisecond
	mustFail(t, s)
}

func TestLaterCasesAreSkipped(t *testing.T) {
	later := testCase{name: "later", since: 2, check: func(context.Context, *suite) error { return differ(1, 2) }}
	for version, want := range []Outcome{Failed, Skipped, Failed} {
		if got := newSuite(Options{Version: version}).runCase(t.Context(), later); got.Outcome != want {
			t.Errorf("at version %d: %v, want %s", version, got, want)
		}
	}
}
