package minhom_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/homlp/homlp/minhom"
)

// Three services call one another. The old version cannot call the new, and the
// database must be upgraded.
func Example() {
	var calls, versions minhom.Digraph
	calls.AddArc("web", "api")
	calls.AddArc("api", "db")
	calls.AddArc("api", "cache")
	versions.AddArc("old", "old")
	versions.AddArc("new", "old")
	versions.AddArc("new", "new")

	instance := &minhom.Instance{Input: &calls, Target: &versions}
	if err := errors.Join(
		instance.SetCost("web", "new", 2),
		instance.SetCost("api", "new", 5),
		instance.SetCost("cache", "new", 1),
		instance.Restrict("db", "new"),
	); err != nil {
		log.Fatal(err)
	}

	answer, err := minhom.Solve(context.Background(), instance, minhom.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Cost, instance.Names(answer.Mapping))
	// Output: optimal 7 map[api:new cache:old db:new web:new]
}
