package graphio_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/homlp/homlp/minhom/graphio"
)

func ExampleAssemble() {
	roads := "Aachen,Bonn\nBonn,Celle\n"
	prices := "Town;Price\nAachen;1.200,50\nBonn;900\nCelle;2.000\nDessau;15\n"
	instance, notes, err := graphio.Assemble(context.Background(), graphio.Pieces{
		Input:   graphio.File{Name: "roads.csv", Reader: strings.NewReader(roads)},
		Problem: graphio.VertexCover,
		Costs:   graphio.File{Name: "prices.csv", Reader: strings.NewReader(prices)},
	}, graphio.Options{Undirected: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(instance.Costs)
	fmt.Println(notes[len(notes)-1])
	// Output:
	// [[0 1200.5] [0 900] [0 2000] [0 15]]
	// prices.csv:5: 1 isolated vertex, in the table and in no arc: "Dessau"
}
