package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio"
	"github.com/homlp/homlp/model"
	"github.com/homlp/homlp/model/lpfile"
)

type lpCommand struct {
	backend string
	read    lpfile.ReadOptions
	options model.Options
	limit   timeLimit
	json    bool
}

func newLPCommand() *cobra.Command {
	c := new(lpCommand)
	cmd := &cobra.Command{
		Use:   "lp FILE",
		Short: "Solve any MPS or LP file",
		Long: `Lp solves a linear or integer program in MPS or CPLEX LP format, gzipped or not,
and checks the point against every row. The file name - is standard input.`,
		Example: `  minhom lp afiro.mps
  minhom lp model.lp --backend cbc --time-limit 1m --json
  minhom lp model.mps.gz --relax`,
		Args: oneFile,
		RunE: c.run,
	}
	addJSON(cmd, &c.json)
	addBackend(cmd, &c.backend)
	cmd.Flags().BoolVar(&c.options.Relax, "relax", false, "treat integer variables as continuous")
	c.limit.addTo(cmd)
	addGap(cmd, &c.options.Gap)
	addLimit(cmd, &c.read.MaxBytes, "max-bytes", "bytes in the file, unpacked", graphio.DefaultLimits().Bytes)
	return cmd
}

func (c *lpCommand) run(cmd *cobra.Command, args []string) error {
	ctx, cancel := c.limit.context(cmd)
	defer cancel()
	outcome, err := c.solve(ctx, args[0])
	if stopped(err) {
		outcome = &lpOutcome{Status: minhom.Unknown}
	} else if err != nil {
		return err
	}
	if c.json {
		return cmp.Or(printJSON(cmd.OutOrStdout(), outcome), outcomes[outcome.Status])
	}
	outcome.print(cmd.OutOrStdout())
	return outcomes[outcome.Status]
}

func (c *lpCommand) solve(ctx context.Context, path string) (*lpOutcome, error) {
	backend, err := findBackend(c.backend)
	if err := cmp.Or(err, checkInputs(path)); err != nil {
		return nil, err
	}
	name, r := openInput(path)
	m, err := lpfile.Read(ctx, name, r, c.read)
	if err != nil {
		return nil, err
	}
	solution, err := m.Solve(ctx, backend, c.options)
	if err != nil {
		return nil, err
	}
	return newLPOutcome(m, solution), nil
}

// unbounded is the one status that a linear program has and an instance lacks.
const unbounded minhom.Status = "unbounded"

// An lpOutcome is a solution as lp prints it.
type lpOutcome struct {
	Status    minhom.Status `json:"status"`
	Objective *float64      `json:"objective,omitempty"`
	Bound     *float64      `json:"bound,omitempty"`
	Values    *point        `json:"values,omitempty"`
}

func newLPOutcome(m *model.Model, solution *model.Solution) *lpOutcome {
	outcome := &lpOutcome{Status: minhom.Unknown, Bound: finite(solution.Bound)}
	switch {
	case solution.Status == model.Infeasible:
		return &lpOutcome{Status: minhom.Infeasible}
	case solution.Status == model.Unbounded:
		return &lpOutcome{Status: unbounded}
	case !solution.HasPoint():
		return outcome
	case solution.Status == model.Optimal:
		outcome.Status = minhom.Optimal
	default:
		outcome.Status = minhom.Feasible
	}
	outcome.Objective, outcome.Values = finite(solution.Objective), new(point)
	for v := range m.Vars() {
		*outcome.Values = append(*outcome.Values, coordinate{v.Label().String(), solution.Value(v) + 0})
	}
	return outcome
}

// finite returns nil for a number that has no value, and 0 for minus zero.
func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return new(x + 0)
}

func (o *lpOutcome) print(w io.Writer) {
	printField(w, "status", o.Status)
	if o.Objective != nil {
		printField(w, "objective", decimal(*o.Objective))
	}
	if o.Bound != nil {
		printField(w, "bound", decimal(*o.Bound))
	}
	if o.Values == nil {
		return
	}
	shown := slices.DeleteFunc(slices.Clone(*o.Values), func(c coordinate) bool { return c.value == 0 })
	printField(w, "variables", fmt.Sprintf("%d, of which %d not 0", len(*o.Values), len(shown)))
	if len(shown) > 0 {
		fmt.Fprintln(w)
	}
	printPairs(w, len(shown), " = ", func(i int) string { return shown[i].name }, func(i int) string { return decimal(shown[i].value) })
}

// A point is the variables' values, in the order of the file.
type point []coordinate

type coordinate struct {
	name  string
	value float64
}

// MarshalJSON writes an object keyed by name.
func (p point) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, c := range p {
		value, err := json.Marshal(c.value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			out = append(out, ',')
		}
		out = fmt.Appendf(out, "%s:%s", quoteJSON(c.name), value)
	}
	return append(out, '}'), nil
}
