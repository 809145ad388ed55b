package simplex_test

import (
	"context"
	"fmt"
	"log"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/model"
)

func Example() {
	m := model.New()
	chairs, tables := m.Integer("chairs", 0, 100), m.Integer("tables", 0, 100)
	wood := m.Add("wood", chairs.Times(2).Plus(tables.Times(5)).AtMost(33))
	m.Add("hours", chairs.Times(3).Plus(tables.Times(2)).AtMost(21))
	m.Maximize(chairs.Times(40).Plus(tables.Times(45)))

	plan, err := m.Solve(context.Background(), simplex.Backend{}, model.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status, plan.Objective, "from", plan.Value(chairs), "chairs and", plan.Value(tables), "tables")

	relaxed, err := m.Solve(context.Background(), simplex.Backend{}, model.Options{Relax: true, Duals: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the LP gives %.2f, and values wood at %.2f\n", relaxed.Objective, relaxed.Dual(wood))
	// Output:
	// optimal 345 from 3 chairs and 5 tables
	// the LP gives 375.00, and values wood at 5.00
}
