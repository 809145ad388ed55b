package model_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/homlp/homlp/backends/simplex"
	"github.com/homlp/homlp/model"
)

func Example() {
	m := model.New()
	chairs := m.Integer("chairs", 0, math.Inf(1))
	tables := m.Integer("tables", 0, math.Inf(1))
	wood := m.Add("wood", chairs.Times(5).Plus(tables.Times(20)).AtMost(400))
	m.Add("labour", chairs.Times(10).Plus(tables.Times(15)).AtMost(450))
	m.Maximize(chairs.Times(45).Plus(tables.Times(80)))

	solution, err := m.Solve(context.Background(), simplex.Backend{}, model.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(wood)
	fmt.Println(solution.Status, solution.Objective, solution.Value(chairs), solution.Value(tables))
	// Output:
	// wood: 5 chairs + 20 tables <= 400
	// optimal 2200 24 14
}
