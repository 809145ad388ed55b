package graphio_test

import (
	"testing"

	"github.com/homlp/homlp/minhom/graphio"
)

func TestEdgeListRows(t *testing.T) {
	checkReadings(t, map[string]reading{
		"spaces":            {content: "a b\nb  c\n", want: "a>b b>c"},
		"undirected":        {content: "a b\nb c\n", options: graphio.Options{Undirected: true}, want: "a-b b-c"},
		"tabs":              {content: "New York\tRome\nRome\tSan José\n", want: "New York>Rome Rome>San José"},
		"tabs and spaces":   {content: "a\tb\nb c\nc\ta\n", want: "a>b b>c c>a"},
		"tab before weight": {content: "1 2\t7\n2 3\t8\n", want: "1>2 2>3"},
		"decimal commas":    {content: "a;b;1,5\nb;c;2,5\n", want: "a>b b>c"},
		"spaced decimals":   {content: "1 2 1,5\n2 3 2,5\n", want: "1>2 2>3"},
		"named decimals":    {content: "a b 1,5\nb c 2,25\n", want: "a>b b>c"},
		"stray tabs":        {content: "\ta b\t\n\tb c\t\n", want: "a>b b>c"},
		"bars":              {content: "a, x|b\nb|c\n", want: "a, x>b b>c"},
		"sep line":          {content: "sep=:\na:b,c\n", want: "a>b,c"},
		"quotes":            {content: `"a,""x""" , b` + "\nb,c\n", want: `a,"x">b b>c`},
		"NetworkX":          {content: "a b {'w': 1, 'c': 2}\nb c {'w': 1, 'c': 2}\nc a {}\n", want: "a>b b>c c>a"},
		"arrows":            {content: "a -> b\nb -- c\n", want: "a>b b-c"},
		"comments":          {content: "# one\n% two, three\na b # four\n\n// five\nb c\n", want: "a>b b>c"},
		"hashtags":          {content: "#go,#rust\n#rust,c\n", want: "#go>#rust #rust>c"},
		"row as comment":    {content: "a,b\n#b,c\nb,d\n", want: "a>b b>d", note: "f:2: read as a comment"},
		"empty column":      {content: ",a,b\n,,\n,b,c\n", want: "a>b b>c"},
		"leading zeros":     {content: "1 01\n01 99999999999\n", want: "01>99999999999 1>01"},
		"float column":      {content: "1,2.0\n2,3.0\n", want: "1>2 2>3"},
		"versions":          {content: "1.0,2.0\n2.0,2\n", want: "1.0>2.0 2.0>2", note: `"2" and "2.0"`},
		"letters of DIMACS": {content: "c d\np q\ne c\n", want: "c>d e>c p>q"},
		"keyword of DOT":    {content: "graph theory\ntheory graph\n", want: "graph-theory"},
		"brackets":          {content: "<a> <b>\n<b> [c]\n", want: "<a>><b> <b>>[c]"},
		"name with space":   {content: "a b\nb New York\n", want: "a>b b>New", note: "f:2: not every row has 2 columns"},
		"KONECT sym":        {content: "% sym unweighted\n% 2 3 3\n1 2\n2 3\n", want: "1-2 2-3"},
		"KONECT bip":        {content: "% bip unweighted\n1 1\n2 1\n", want: "L1-R1 L2-R1", note: "two sides"},
		"KONECT cut":        {content: "% sym unweighted\n% 3 3 3\n1 2\n2 3\n", fail: "f:4: the file is cut short"},
		"SNAP cut":          {content: "# Nodes: 3 Edges: 9\n1\t2\n", want: "1>2", note: "f:1: the file may be cut short"},
		"one name":          {content: "a b\nb c\nc\n", fail: "f:3: expected two names"},
		"empty name":        {content: "a,b\n,c\n", fail: "f:2: expected two names"},
		"open quote":        {content: "a,b\n\"b,c\nc,\"d\"\n", fail: "f:2: a quote opens here"},
		"cut row":           {content: "a,b,1\nb,c,1\nc,d,1\nd,e", fail: "f:4: the file seems cut short"},
		"only comments":     {content: "# nothing\n", fail: "nothing but comments"},
	})
}

func TestEdgeListHeaders(t *testing.T) {
	checkReadings(t, map[string]reading{
		"any position":    {content: "Weight,TARGET,x,Source\n1,b,y,a\n", want: "a>b"},
		"longer headings": {content: "to_node_id\tFromNodeId\n2\t1\n", want: "1>2"},
		"in a comment":    {content: "#target,source\nb,a\n", want: "a>b"},
		"title":           {content: "Calls, by service\n\nfrom;to\na;b\n", want: "a>b"},
		"padded title":    {content: "Calls,,\nsource,target,n\na,b,1\n", want: "a>b"},
		"title like one":  {content: "Flights from Rome to Oslo\nfrom to\na b\n", want: "a>b"},
		"title only":      {content: "Calls\na,b\nb,c\n", want: "a>b b>c", note: "f:1: read as a title"},
		"repeated":        {content: "from,to\na,b\nfrom,to\nb,c\n", want: "a>b b>c"},
		"over numbers":    {content: "u v\n1 2\n2 3\n", want: "1>2 2>3", note: "f:1: read as the header"},
		"over weights":    {content: "who,whom,n\na,b,1\nb,c,NaN\nc,a,2\n", want: "a>b b>c c>a", note: "f:1: read as the header"},
		"unknown":         {content: "who,whom\na,b\n", want: "a>b who>whom", note: "f:1: read as part of the graph"},
		"a vertex":        {content: "s t\n1 2\n", options: graphio.Options{Undirected: true}, want: "1-2", note: "header"},
		"numbered":        {content: "Node 1,Node 2\na,b\n", want: "a>b"},
		"numbered names":  {content: "node1,node2\nnode3,node4\n", want: "node1>node2 node3>node4", note: "part of the graph"},
		"recurring":       {content: "start end\nend a\n", want: "end>a start>end"},
		"flow network":    {content: "source a\nsource target\na target\n", want: "a>target source>a source>target"},
		"named alike":     {content: "source,target\nsource,a\n", want: "source>a", note: "the same name as a column"},
		"data frame":      {content: ",x,y\n0,a,b\n1,b,c\n", want: "a>b b>c", note: "columns 2 and 3"},
		"row names of R":  {content: `"from" "to"` + "\n" + `"1" "a" "b"` + "\n", want: "a>b"},
		"half":            {content: "target,weight\na,1\n", fail: "f:1: the header names only one end"},
		"counts":          {content: "4 5\n1 2\n2 3\n3 1\n2 1\n3 3\n", want: "1-2 2>3 3-3 3>1 4", note: "f:1: read as the numbers"},
		"counts perhaps":  {content: "3 2\n1 2\n1 3\n", want: "1>2 1>3 3>2", note: "if this line counts"},
		"Gephi":           {content: "Source,Target,Type\na,b,Directed\nb,c,UNDIRECTED\nc,d,\n", want: "a>b b-c c>d"},
		"Gephi wins":      {content: "Source,Target,Type\na,b,Directed\n", options: graphio.Options{Undirected: true}, want: "a>b", note: "does not apply"},
		"Gephi typo":      {content: "Source,Target,Type\na,b,Directed\nb,c,Undirectd\n", fail: "f:3: column 3"},
		"other type":      {content: "source,target,type\na,b,friend\nb,c,mutual\n", want: "a>b b>c"},
	})
}

func TestOtherFormatsAreNotEdgeLists(t *testing.T) {
	checkReadings(t, map[string]reading{
		"empty":            {content: " \n", fail: "f: the file is empty"},
		"GML":              {content: "Creator \"x\"\ngraph\n[\n node [ id 1 ]\n]\n", fail: "GML"},
		"Pajek":            {content: "*Vertices 2\n*Arcs\n1 2\n", fail: "Pajek"},
		"GEXF":             {content: `<?xml version="1.0"?><gexf/>`, fail: "<gexf>"},
		"CNF":              {content: "p cnf 2 1\n1 2 0\n", fail: "f:1: \"p cnf\""},
		"instance":         {content: `{"target": {}, "input": {}}`, fail: "a whole instance"},
		"matrix":           {content: "0 1 1\n1 0 0\n1 0 0\n", fail: "adjacency matrix"},
		"labelled matrix":  {content: ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", fail: "adjacency matrix"},
		"overruled":        {content: "0 1 1\n1 0 0\n1 1 0\n", options: graphio.Options{Format: graphio.EdgeList}, want: "0-1 1-1"},
		"neighbours":       {content: "0 1 2 3\n1 2 3\n2 3\n", fail: "vary in length"},
		"headless DIMACS":  {content: "e 1 2\ne 2 3\n", fail: "looks like DIMACS"},
		"misspelt DOT":     {content: "digrph g {\na -> b }\n", fail: "looks like DOT"},
		"commented JSON":   {content: "// made by hand\n{\"nodes\": [], \"links\": []}", fail: "comment"},
		"prose":            {name: "f.graphml", content: "This is not XML\nat all\n", fail: "no <graph>"},
		"clean, misnamed":  {name: "f.dot", content: "a b\nb c\n", want: "a>b b>c", note: "the extension is .dot"},
		"spreadsheet":      {content: "PK\x03\x04\xff", fail: "zip archive"},
		"binary":           {content: "ab\n\xff\x00\x81\x00\x00", fail: "f:2: this is not a text file"},
		"unknown override": {content: "a b", options: graphio.Options{Format: "gml"}, fail: `"gml" is not a graph format`},
	})
}
