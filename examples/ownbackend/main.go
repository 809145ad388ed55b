// Ownbackend shows a backend written outside the library: an LP solver in about
// a hundred lines. It checks the solver with the conformance suite, and then has
// it solve a vertex cover.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/homlp/homlp/conformance"
	"github.com/homlp/homlp/minhom"
)

func main() {
	ctx := context.Background()
	if err := conformance.TestBackend(ctx, CrissCross{}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("the backend passes the conformance suite")

	var path, target minhom.Digraph
	path.AddEdge("a", "b")
	path.AddEdge("b", "c")
	target.AddEdge("out", "in")
	target.AddEdge("in", "in")
	cover := &minhom.Instance{Input: &path, Target: &target, Costs: [][]float64{{0, 2}, {0, 3}, {0, 2}}}

	answer, err := minhom.Solve(ctx, cover, minhom.Options{Method: minhom.Round, Backend: CrissCross{}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Status, answer.Cost, cover.Names(answer.Mapping))
}
