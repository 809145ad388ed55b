package highs

import (
	"context"

	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// Backend solves with HiGHS. The zero value is ready to use.
type Backend struct{}

// Abilities declares every ability.
func (Backend) Abilities() model.Abilities {
	return model.Abilities{Integers: true, Duals: true, Start: true, Interrupt: true}
}

// Version loads the library and returns its version. The error says how to
// install it.
func (Backend) Version() (string, error) {
	c, err := load()
	if err != nil {
		return "", err
	}
	return c.Version(), nil
}

// Solve implements [model.Backend]. Each solve uses one thread.
func (Backend) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	c, err := load()
	if err != nil {
		return nil, err
	}
	return native.Solve(ctx, "highs", c.solve, problem, options)
}
