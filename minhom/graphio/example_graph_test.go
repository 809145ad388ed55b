package graphio_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/homlp/homlp/minhom/graphio"
)

func ExampleReadGraph() {
	file := strings.NewReader("Source;Target;Type\nweb;api;Directed\napi;cache;Undirected\n")
	g, err := graphio.ReadGraph(context.Background(), "calls.csv", file, graphio.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	for arc := range g.Digraph.Arcs() {
		fmt.Println(g.Digraph.Name(arc.From), "→", g.Digraph.Name(arc.To))
	}
	// Output:
	// web → api
	// api → cache
	// cache → api
}
