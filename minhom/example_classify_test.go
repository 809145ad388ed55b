package minhom_test

import (
	"context"
	"fmt"
	"log"

	"github.com/homlp/homlp/minhom"
)

func ExampleClassify() {
	var target minhom.Digraph // that of vertex cover
	target.AddEdge("out", "in")
	target.AddEdge("in", "in")

	c, err := minhom.Classify(context.Background(), &target)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("class:", c.Class(), "system:", c.System(), "tractable:", c.Tractable())
	fmt.Println(target.Name(c.Min.Order[0]), "<", target.Name(c.Min.Order[1]))
	// Output:
	// class: min system: s-hat tractable: no
	// in < out
}
