// Package cnf writes formulas in the DIMACS CNF format.
package cnf

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/homlp/homlp/model/sat"
)

// Write writes the header and the clauses, and then each unit as a clause of
// its own. It stops at the writer's first error.
func Write(w io.Writer, formula *sat.Formula, units []sat.Literal) error {
	out := bufio.NewWriter(w)
	vars, clauses := formula.Size()
	fmt.Fprintf(out, "p cnf %d %d\n", vars, clauses+len(units))
	for clause := range formula.Clauses() {
		line := out.AvailableBuffer()
		for _, l := range clause {
			line = append(strconv.AppendInt(line, int64(l), 10), ' ')
		}
		if _, err := out.Write(append(line, "0\n"...)); err != nil {
			return err
		}
	}
	for _, l := range units {
		fmt.Fprintf(out, "%d 0\n", l)
	}
	return out.Flush()
}
