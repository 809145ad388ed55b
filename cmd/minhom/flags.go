package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// A parsedValue is a flag's value that is checked as it is read.
type parsedValue struct {
	kind, text string
	parse      func(string) error
}

func newValue[T any](into *T, kind string, parse func(string) (T, error)) *parsedValue {
	return &parsedValue{kind: kind, parse: func(text string) (err error) {
		*into, err = parse(text)
		return err
	}}
}

func (v *parsedValue) String() string { return v.text }

func (v *parsedValue) Type() string { return v.kind }

func (v *parsedValue) Set(text string) error {
	v.text = text
	return v.parse(text)
}

// addFlag adds a flag whose value parse reads. The shell offers the hints.
func addFlag[T any](cmd *cobra.Command, into *T, name, kind, usage string, parse func(string) (T, error), hints ...string) {
	cmd.Flags().Var(newValue(into, kind, parse), name, usage)
	// The only errors are for a flag that is absent, or has hints already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(hints, cobra.ShellCompDirectiveNoFileComp))
}

// addChoice adds a flag that takes one of some words. Its default is what into holds.
func addChoice[T ~string](cmd *cobra.Command, into *T, name, usage string, choices ...T) {
	addFlag(cmd, into, name, "NAME", usage+": "+strings.Join(words(choices), ", "), oneOf(choices), words(choices)...)
	cmd.Flags().Lookup(name).DefValue = string(*into)
}

func oneOf[T ~string](choices []T) func(string) (T, error) {
	return func(text string) (T, error) {
		if !slices.Contains(choices, T(text)) {
			return "", fmt.Errorf("choose from %s", strings.Join(words(choices), ", "))
		}
		return T(text), nil
	}
}

func words[T ~string](choices []T) []string {
	out := make([]string, len(choices))
	for i, choice := range choices {
		out[i] = string(choice)
	}
	return out
}

// addFile adds a flag that names a file. An empty name, as from a shell
// variable that is not set, is an error and not the lack of a file.
func addFile(cmd *cobra.Command, into *string, name, usage string) {
	cmd.Flags().Var(newValue(into, "FILE", notEmpty), name, usage)
}

func notEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("the name is empty")
	}
	return text, nil
}

func addJSON(cmd *cobra.Command, into *bool) {
	cmd.Flags().BoolVar(into, "json", false, "print JSON")
}

func addGap(cmd *cobra.Command, into *float64) {
	addFlag(cmd, into, "gap", "G", "stop at this relative gap, such as 0.01 or 1% (default 0)", parseGap)
}

func parseGap(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(number, 64)
	if err != nil || !(gap >= 0) || math.IsInf(gap, 1) {
		return 0, errors.New("give a number from 0 up, such as 0.01 or 1%")
	}
	if percent {
		gap /= 100
	}
	return gap, nil
}

// atLeast returns a parser of whole numbers from least up.
func atLeast(least int) func(string) (int, error) {
	return func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		if err != nil || n < least {
			return 0, fmt.Errorf("give a whole number from %d up", least)
		}
		return n, nil
	}
}

// parseSize reads a positive count, which may end in k, M or G.
func parseSize(text string) (int64, error) {
	scale := int64(1)
	if number := strings.TrimRight(text, "kKmMgG"); len(number) == len(text)-1 {
		text, scale = number, map[string]int64{"k": 1e3, "m": 1e6, "g": 1e9}[strings.ToLower(text[len(number):])]
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 1 || n > math.MaxInt64/scale {
		return 0, errors.New("give a whole number from 1 up, such as 5000 or 5k, 5M, 5G")
	}
	return n * scale, nil
}

// A timeLimit counts from the start of the process. The zero value is no limit.
type timeLimit struct {
	length time.Duration
	set    bool
}

func (l *timeLimit) addTo(cmd *cobra.Command) {
	addFlag(cmd, l, "time-limit", "D", "stop after this long, reading included: 30s, 2m, or seconds", parseTimeLimit, "10s", "1m", "1h")
}

func parseTimeLimit(text string) (timeLimit, error) {
	const century = 100 * 365 * 24 * 60 * 60
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return timeLimit{time.Duration(min(seconds, century) * float64(time.Second)), true}, nil
	}
	if length, err := time.ParseDuration(text); err == nil && length >= 0 {
		return timeLimit{length, true}, nil
	}
	return timeLimit{}, errors.New("give a time such as 30s, 2m or 1h30m, or a number of seconds")
}

func (l *timeLimit) context(cmd *cobra.Command) (context.Context, context.CancelFunc) {
	if !l.set {
		return context.WithCancel(cmd.Context())
	}
	return context.WithDeadline(cmd.Context(), started.Add(l.length))
}

// oneFile checks the arguments of a command that reads one file.
func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one file, and got %d", cmd.Name(), len(args))
	}
	_, err := notEmpty(args[0])
	return err
}

// noArguments checks the arguments of a command that takes flags alone.
func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("%s takes only flags, and got %q", cmd.Name(), args[0])
	}
	return nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number from 0 to 2^64-1")
	}
	return seed, nil
}
