package lpsolve

import (
	"context"
	"fmt"

	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// Backend solves with lp_solve. The zero value is ready to use.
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
	var major, minor, release, build int32
	c.Version(&major, &minor, &release, &build)
	return fmt.Sprintf("%d.%d.%d.%d", major, minor, release, build), nil
}

// Solve implements [model.Backend]. lp_solve searches depth first, so the bound
// of an unfinished search is that of the LP.
func (Backend) Solve(ctx context.Context, problem *model.Problem, options model.Options) (*model.Solution, error) {
	c, err := load()
	if err != nil {
		return nil, err
	}
	return native.Solve(ctx, "lpsolve", c.solve, problem, options)
}
