package glpk

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/homlp/homlp/backends/internal/library"
	"github.com/homlp/homlp/backends/internal/native"
	"github.com/homlp/homlp/model"
)

// A session is one solve, in a GLPK environment of its own. GLPK keeps an
// environment for each thread, and frees all its memory with it.
//
// GLPK aborts the process on an error, unless a hook jumps out of the library,
// after which the environment is good only for freeing. The hooks here jump by
// a panic, which unwinds the C frames as longjmp would. That is also the only
// way to stop the simplex method before its end.
type session struct {
	*api
	ctx context.Context
	job *native.Job
	p   prob

	lastLines [2]string // what GLPK would have printed
	inSimplex bool      // the terminal hook may jump out
	started   bool      // the search has been given the start
	seen      float64   // the cost of the last point that the job was offered
}

// A jump is a panic that leaves the library.
type jump struct{ fatal bool }

var (
	sessions library.Handles[*session]

	// turn serialises the builds of GLPK that have one environment for all threads.
	turn = native.NewTurn()

	terminalHook = sync.OnceValue(func() uintptr {
		return library.NewCallback(func(handle uintptr, text *byte) uintptr {
			s := sessions.Get(handle)
			s.lastLines = [2]string{s.lastLines[1], library.String(text)}
			if s.inSimplex && s.ctx.Err() != nil {
				panic(jump{})
			}
			return 1 // print nothing
		})
	})
	errorHook = sync.OnceValue(func() uintptr {
		return library.NewCallback(func(uintptr) uintptr { panic(jump{fatal: true}) })
	})
)

func (c *api) solve(ctx context.Context, job *native.Job) (solution *model.Solution, err error) {
	if c.Config("TLS") == 0 {
		if !turn.Take(ctx) {
			return native.Interrupted("not started"), nil
		}
		defer turn.Release()
	}
	s := &session{api: c, ctx: ctx, job: job}
	handle := sessions.Add(s)
	defer sessions.Remove(handle)
	defer c.FreeEnv()
	defer func() {
		switch cause := recover(); cause {
		case nil:
		case jump{}:
			solution, err = native.Interrupted("stopped in the simplex method"), nil
		case jump{fatal: true}:
			words := strings.Fields(s.lastLines[0] + s.lastLines[1])
			solution, err = nil, fmt.Errorf("the library gave up: %s", strings.Join(words, " "))
		default:
			panic(cause)
		}
	}()
	c.TermHook(terminalHook(), handle)
	c.ErrorHook(errorHook(), handle)
	return s.run(handle)
}
