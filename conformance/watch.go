package conformance

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/homlp/homlp/model"
)

// watched is a backend under observation. It checks, in each solve of each
// case, what [model.Model.Solve] would hide or put right.
type watched struct{ backend model.Backend }

func (w watched) Abilities() model.Abilities { return model.AbilitiesOf(w.backend) }

func (w watched) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	before, start := clone(problem), slices.Clone(options.Start)
	raw, err := w.backend.Solve(ctx, problem, options)
	switch {
	case !slices.EqualFunc(before.Columns, problem.Columns, sameColumn):
		return nil, differ("the problem as it was given", "changed columns")
	case !slices.EqualFunc(before.Rows, problem.Rows, sameRow):
		return nil, differ("the problem as it was given", "changed rows")
	case !slices.Equal(start, options.Start):
		return nil, differ("the start as it was given", options.Start)
	case err != nil || raw == nil:
		return raw, err
	case raw.Status == model.Interrupted && !ended(ctx):
		return nil, differ("an answer, as the context has not ended", raw.Status)
	case raw.Status == model.WithinGap && options.Gap == 0:
		return nil, differ("a proved optimum, as no gap was allowed", raw.Status)
	case (raw.Status == model.Interrupted || raw.Status == model.WithinGap) && math.IsNaN(raw.Bound):
		return nil, differ("a bound, or -Inf for none", raw.Bound)
	}
	return raw, nil
}

// ended allows a solver with a clock of its own to stop ahead of a near deadline.
func ended(ctx context.Context) bool {
	deadline, ok := ctx.Deadline()
	return ctx.Err() != nil || ok && time.Until(deadline) < time.Second
}

func clone(problem *model.Problem) model.Problem {
	copied := model.Problem{Columns: slices.Clone(problem.Columns), Rows: slices.Clone(problem.Rows)}
	for i := range copied.Rows {
		copied.Rows[i].Entries = slices.Clone(copied.Rows[i].Entries)
	}
	return copied
}

func sameColumn(a, b model.Column) bool {
	return a.Label.Name == b.Label.Name && a.Lower == b.Lower && a.Upper == b.Upper && a.Cost == b.Cost && a.Integer == b.Integer
}

func sameRow(a, b model.Row) bool {
	return a.Label.Name == b.Label.Name && a.Lower == b.Lower && a.Upper == b.Upper && slices.Equal(a.Entries, b.Entries)
}
