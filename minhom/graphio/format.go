package graphio

// A Format is a way to write a graph in a file.
type Format string

// The graph formats. The empty Format means the one that the content shows.
const (
	EdgeList     Format = "edgelist" // two names on each row, as plain text or CSV
	DIMACS       Format = "dimacs"
	PACE         Format = "pace"
	METIS        Format = "metis"
	MatrixMarket Format = "mtx"
	DOT          Format = "dot"
	GraphML      Format = "graphml"
	Graph6       Format = "graph6"
	Sparse6      Format = "sparse6"
	Digraph6     Format = "digraph6"
	JSON         Format = "json" // node-link, or a digraph as an instance holds it
)

// Formats returns every graph format.
func Formats() []Format {
	return []Format{EdgeList, DIMACS, PACE, METIS, MatrixMarket, DOT, GraphML, Graph6, Sparse6, Digraph6, JSON}
}
