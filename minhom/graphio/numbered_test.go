package graphio_test

import (
	"testing"

	"github.com/homlp/homlp/minhom/graphio"
)

func TestDIMACS(t *testing.T) {
	checkReadings(t, map[string]reading{
		"weights":       {content: "c x\np col 3 1\nn 2 2.5\ne 1 2\n", want: "1-2 3", weights: []float64{1, 2.5, 1}},
		"v weights":     {content: "p edge 2 1\nv 1 4\nv 2 5\ne 1 2\n", want: "1-2", weights: []float64{4, 5}},
		"coordinates":   {content: "p edge 2 1\nd 1 L2\nv 1 4\nx seed 1\ne 1 2\n", want: "1-2"},
		"flow":          {content: "p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", want: "1>2"},
		"fixed colours": {content: "p edge 2 1\ne 1 2\nf 1 3\n", want: "1-2", note: `f:3: the "f" lines`},
		"listed twice":  {content: "p edge 2 1\ne 1 2\ne 2 1\n", want: "1-2"},
		"counted twice": {content: "p edge 4 8\ne 1 2\ne 1 4\ne 2 3\ne 3 4\n", want: "1-2 1-4 2-3 3-4", note: "counts each"},
		"first half":    {content: "p edge 5 8\ne 1 2\ne 1 3\ne 1 4\ne 1 5\n", fail: "f:5: the file is cut short"},
		"open end":      {content: "p td 20 1\n2 1", want: "1-2 10 11 12 13 14 15 16 17 18 19 20 3 4 5 6 7 8 9", note: "no line end"},
		"too many":      {content: "p edge 3 1\ne 1 2\ne 2 3\n", fail: "f:1: the header promises"},
		"from zero":     {content: "p edge 2 1\ne 0 1\n", fail: `f:2: there is no vertex "0"`},
		"two weights":   {content: "p edge 1 0\nn 1 2\nn 1 3\n", fail: "f:3: vertex 1 has two weights"},
		"huge weight":   {content: "p edge 1 0\nn 1 9007199254740993\n", fail: "f:2: the weight"},
		"two headers":   {content: "p edge 1 0\np edge 1 0\n", fail: "f:2: this is a second"},
		"bad header":    {content: "p edge three 1\ne 1 2\n", fail: "f:1: the problem line"},
	})
}

func TestMETIS(t *testing.T) {
	const triangle = "3 3\n2 3\n1 3\n1 2\n"
	checkReadings(t, map[string]reading{
		"blank vertex":   {content: "% x\n3 1\n3\n\n% y\n1\n\n\n", want: "1-3 2"},
		"edge weights":   {content: "3 2 1\n2 9\n1 9 3 9\n2 9\n", want: "1-2 2-3"},
		"vertex weights": {content: "2 1 10\n5 2\n0 1\n", want: "1-2", weights: []float64{5, 0}},
		"both":           {content: "2 1 011\n5 2 9\n6 1 9\n", name: "f.graph", want: "1-2", weights: []float64{5, 6}},
		"sizes":          {content: "2 1 100\n5 2\n6 1\n", want: "1-2"},
		"all":            {content: "2 1 111 2\n7 5 8 2 9\n7 6 8 1 9\n", want: "1-2", weights: []float64{5, 6}, note: "2 weights"},
		"loop":           {content: "2 2\n1 2\n1\n", want: "1-1 1-2"},
		"trimmed":        {content: "3 1\n2\n1\n", want: "1-2 3", note: "isolated"},
		"PACE 2022":      {content: "3 2 0\n2 3\n\n\n", want: "1>2 1>3", note: "one way"},
		"listed once":    {content: "3 2 0\n2 3\n\n\n", options: graphio.Options{Undirected: true}, want: "1-2 1-3"},
		"one-sided":      {content: "3 1\n2\n3\n\n", fail: "f:2: vertex 1 lists 2, but 2 does not list 1"},
		"extra line":     {name: "f.graph", content: triangle + "1 2\n", fail: "f.graph:5: the header promises 3 vertices"},
		"bad code":       {name: "f.graph", content: "2 1 2\n2\n1\n", fail: "f.graph:1: the METIS format code"},
		"cut cycle":      {content: "5 5\n2 5\n1 3\n2 4\n", fail: "f:4: the file is cut short"},
		"ambiguous":      {content: triangle, fail: "--format metis or --format edgelist"},
		"by extension":   {name: "f.metis.gz", content: triangle, want: "1-2 1-3 2-3"},
		"by option":      {content: triangle, options: graphio.Options{Format: graphio.METIS}, want: "1-2 1-3 2-3"},
		"named a list":   {name: "f.edges", content: triangle, want: "1>2 1>3 2>3 3-3", note: "also sound as METIS"},
		"misnamed list":  {name: "f.graph", content: "1 2\n2 3\n3 1\n", want: "1>2 2>3 3>1", note: "read as an edge list"},
		"plain list":     {content: "10 20\n5 6\n7 8\n", want: "10>20 5>6 7>8"},
	})
}

func TestMatrixMarket(t *testing.T) {
	const coordinate, array = "%%MatrixMarket matrix coordinate ", "%%MatrixMarket matrix array "
	checkReadings(t, map[string]reading{
		"stored zero":      {content: coordinate + "real general\n3 3 2\n1 2 0\n3 3 1e3\n", want: "1>2 3-3"},
		"hermitian":        {content: coordinate + "complex Hermitian\n2 2 1\n2 1 0 1\n", want: "1-2"},
		"one percent":      {content: coordinate[1:] + "pattern symmetric\n2 2 1\n2 1\n", want: "1-2"},
		"no banner":        {name: "f.mtx", content: "3 3 1\n1 2\n", want: "1>2 3"},
		"bare and unnamed": {content: "2 2 3\n1 1 5\n1 2 5\n2 2 5\n", want: "1-1 1>2 2-2", note: "read as the numbers"},
		"damaged banner":   {content: "\x1b[1m" + coordinate + "real general\n3 3 1\n1 2 5\n", fail: "f:1: the size line"},
		"array":            {content: array + "real general\n2 2\n0\n0.0\n5\n0\n", want: "1>2", note: "other than zero"},
		"symmetric array":  {content: array + "integer symmetric\n3 3\n0\n1\n0\n0\n0\n1\n", want: "1-2 3-3", note: "zero"},
		"skew array":       {content: array + "complex skew-symmetric\n3 3\n0 0\n0 0\n0 1\n", want: "1 2-3", note: "zero"},
		"not square":       {content: coordinate + "pattern general\n2 3 0\n", fail: "f:2: the matrix is 2 by 3"},
		"no value":         {content: coordinate + "real general\n2 2 1\n1 2", fail: "f:3: expected the entry's value"},
		"too many":         {content: coordinate + "pattern general\n2 2 1\n1 2\n2 1\n", fail: "f:4: line 2 promises"},
	})
}

// The three sound files are the examples in McKay's description of the formats.
func TestGraph6(t *testing.T) {
	checkReadings(t, map[string]reading{
		"graph6":     {content: "DQc\n", want: "0-2 0-4 1-3 3-4"},
		"header":     {content: ">>graph6<<DQc", want: "0-2 0-4 1-3 3-4"},
		"sparse6":    {content: ":Fa@x^\n", want: "0-1 0-2 1-2 3 4 5-6"},
		"digraph6":   {content: "&DI?AO?\n", want: "0>2 0>4 3>1 3>4"},
		"two graphs": {content: "DQc\nDQc\n", fail: "f:2: a second graph"},
		"too long":   {name: "f.g6", content: "DQcc\n", fail: "f.g6:1: 5 vertices take 2 characters"},
	})
}
