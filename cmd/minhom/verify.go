package main

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/homlp/homlp/minhom"
)

type verifyCommand struct {
	instance instanceFlags
	solution string
	json     bool
}

// A verdict is the JSON that verify prints.
type verdict struct {
	Valid bool          `json:"valid"`
	Cost  *minhom.Total `json:"cost,omitempty"`
	Error string        `json:"error,omitempty"`
}

func newVerifyCommand() *cobra.Command {
	c := new(verifyCommand)
	cmd := &cobra.Command{
		Use:   "verify INSTANCE --solution FILE",
		Short: "Check a saved answer",
		Long: `Verify checks that a saved mapping is a homomorphism that keeps to the lists. It
prints the cost, worked out afresh, or the first arc or list that is broken. It
does not check that the mapping is the cheapest.` + instanceHelp,
		Example: `  minhom verify examples/services.json --solution answer.json
  minhom verify --input graph.gr --problem vertex-cover --solution cover.csv`,
		RunE: c.run,
	}
	addFile(cmd, &c.solution, "solution", "the answer, as JSON or CSV")
	addJSON(cmd, &c.json)
	c.instance.addTo(cmd)
	return cmd
}

func (c *verifyCommand) run(cmd *cobra.Command, _ []string) error {
	if c.solution == "" {
		return usagef("name the answer to check with --solution")
	}
	if err := checkInputs(append(c.instance.paths(), c.solution)...); err != nil {
		return err
	}
	instance, err := c.instance.read(cmd.Context(), cmd)
	if err != nil {
		return err
	}
	_, cost, err := c.instance.readMapping(cmd.Context(), c.solution, instance)
	switch {
	case c.json && err == nil:
		return printJSON(cmd.OutOrStdout(), verdict{Valid: true, Cost: &cost})
	case c.json && !stopped(err):
		return cmp.Or(printJSON(cmd.OutOrStdout(), verdict{Error: err.Error()}), err)
	case err == nil:
		fmt.Fprintln(cmd.OutOrStdout(), "valid, with cost", cost)
	}
	return err
}
