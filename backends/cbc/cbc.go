package cbc

import (
	"context"

	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// Backend solves with CBC. The zero value is ready to use.
type Backend struct{}

// Abilities declares all but Interrupt. A cancelled solve does return soon, but
// its search goes on for a while behind it, and holds up the next.
func (Backend) Abilities() model.Abilities {
	return model.Abilities{Integers: true, Duals: true, Start: true}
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

// Solve implements [model.Backend]. LPs run side by side, and integer searches
// take turns.
func (Backend) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	c, err := load()
	if err != nil {
		return nil, err
	}
	return native.Solve(ctx, "cbc", c.solve, problem, options)
}
