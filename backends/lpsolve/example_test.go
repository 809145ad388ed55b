package lpsolve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/homlp/homlp/backends/lpsolve"
	"github.com/homlp/homlp/model"
)

// The example has no checked output, since the library may be missing.
func Example() {
	m := model.New()
	x, y := m.Integer("x", 0, 10), m.Integer("y", 0, 10)
	m.Add("budget", x.Times(2).Plus(y.Times(3)).AtMost(11))
	m.Maximize(x.Times(3).Plus(y.Times(5)))

	solution, err := m.Solve(context.Background(), lpsolve.Backend{}, model.Options{})
	if err != nil {
		log.Fatal(err) // says how to install the library
	}
	fmt.Println(solution.Status, solution.Objective) // optimal 18
}
