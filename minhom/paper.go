package minhom

import (
	"context"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/feasibility"
	"github.com/homlp/homlp/minhom/internal/ordering"
	"github.com/homlp/homlp/minhom/internal/paper"
	"github.com/homlp/homlp/minhom/internal/problem"
	"github.com/homlp/homlp/minhom/internal/rounding"
	"github.com/homlp/homlp/minhom/internal/system"
)

// A paperResult is the outcome of Round or MILP.
type paperResult struct {
	problem.Result
	lpValue *float64
	system  System
}

// checkSystem returns an error if the options force a system that the target
// does not allow. The error may also be the context's.
func checkSystem(ctx context.Context, p *problem.Problem, options Options) error {
	if options.System == "" {
		return nil
	}
	_, err := options.System.force(ctx, p.Target)
	return err
}

// solveByPaper runs Round or MILP. The lists must be arc consistent, and the
// options' defaults filled in.
func solveByPaper(ctx context.Context, in *Instance, p *problem.Problem, structure ordering.Structure, options Options) (paperResult, error) {
	var form system.Form
	var err error
	if options.System == "" {
		form, err = system.Strongest(ctx, p.Target.Digraph, structure)
	} else {
		form, err = options.System.force(ctx, p.Target)
	}
	if err != nil {
		return paperResult{}, err
	}
	form.AllPairs = options.AllPairs

	method, settings := paper.MILP, paper.Options{
		Form:    form,
		Names:   in.names(""),
		Backend: options.Backend,
		Find: func(ctx context.Context, p *problem.Problem) (problem.Mapping, error) {
			return feasibility.Find(ctx, p, satOrDefault(options.SAT))
		},
		Gap:     options.Gap,
		Threads: options.Threads,
		Start:   convert[digraph.Vertex](options.Start),
	}
	if options.Method == Round {
		method = paper.Round
		if options.Sample {
			settings.Draw = rounding.Sample(options.Seed)
		}
	}
	result, err := method(ctx, p, settings)
	if options.Method != Round {
		result.LPValue = nil
	}
	return paperResult{result.Result, result.LPValue, systems[form.Kind]}, err
}
