package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

type exitCode int

const (
	exitOK         exitCode = 0
	exitFailure    exitCode = 1 // bad input, a missing or failed solver, or a failed check
	exitUsage      exitCode = 2
	exitInfeasible exitCode = 3
	exitStopped    exitCode = 4
)

// A command returns one of these when it has already printed the outcome.
var (
	errInfeasible = errors.New("infeasible")
	errNoAnswer   = errors.New("no answer")
)

// A usageError is a fault in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// stopped reports whether an error comes from the time limit or a signal.
func stopped(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// report prints a command's error on one line, and returns its exit code.
func report(cmd *cobra.Command, err error) exitCode {
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errInfeasible):
		return exitInfeasible
	case errors.Is(err, errNoAnswer):
		return exitStopped
	case stopped(err):
		cmd.PrintErrln("minhom: stopped before the end")
		return exitStopped
	case errors.As(err, new(usageError)):
		cause := strings.Join(strings.Fields(strings.Replace(err.Error(), "\n\nDid you mean this?", "; the nearest is", 1)), " ")
		cmd.PrintErrf("minhom: %s (see \"%s --help\")\n", harmless(cause), cmd.CommandPath())
		return exitUsage
	}
	cmd.PrintErrln("minhom:", harmless(err.Error()))
	return exitFailure
}
