package conformance_test

import (
	"context"
	"fmt"
	"log"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/conformance"
	"github.com/homlp/homlp/model"
)

// contrary gives duals with the signs reversed, as some solvers do.
type contrary struct{ simplex.Backend }

func (c contrary) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	solution, err := c.Backend.Solve(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	for i, dual := range solution.Duals {
		solution.Duals[i] = -dual
	}
	return solution, nil
}

func ExampleRun() {
	report, err := conformance.Run(context.Background(), conformance.Options{Backend: contrary{}, Case: "contract/duals/signs"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Err())
	// Output:
	// conformance: 1 of 1 cases failed; Options.Case reruns one alone
	// contract/duals/signs failed: the duals: expected [1.5 -5 -0.5 -7 0], got [-1.5 5 0.5 7 0]
}
