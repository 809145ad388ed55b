package graphio_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio"
)

// A tableCase is an instance in pieces. The input defaults to the vertices api
// and café, and the target to v1 and v2.
type tableCase struct {
	name, input, target, costs, lists string
	pieces                            graphio.Pieces
	// want is the costs as spellCosts writes them, or else part of the error.
	want string
	note string // part of the only note, or empty for none
}

func piece(name, text string) graphio.File {
	if text == "" {
		return graphio.File{}
	}
	return graphio.File{Name: name, Reader: strings.NewReader(text)}
}

func (c tableCase) assemble(ctx context.Context) (*minhom.Instance, []string, error) {
	if c.input == "" {
		c.input = `{"arcs": [["api", "café"]]}`
	}
	if c.target == "" && c.pieces.Problem == "" {
		c.target = `{"arcs": [["v1", "v2"]]}`
	}
	p := c.pieces
	p.Input, p.Target, p.Costs, p.Lists = piece("input", c.input), piece("target", c.target), piece("costs", c.costs), piece("lists", c.lists)
	p.Costs.Sheet = c.pieces.Costs.Sheet
	return graphio.Assemble(ctx, p, graphio.Options{})
}

func (c tableCase) check(t *testing.T) {
	t.Helper()
	instance, notes, err := c.assemble(t.Context())
	if c.name == "" {
		c.name = c.costs + c.lists
	}
	switch {
	case !strings.HasPrefix(c.want, "["):
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200q:\n got %v\nwant %s", c.name, err, c.want)
		}
	case err != nil:
		t.Errorf("%.200q: %v", c.name, err)
	case spellCosts(instance) != c.want:
		t.Errorf("%.200q:\n got %s\nwant %s", c.name, spellCosts(instance), c.want)
	case len(notes) != min(len(c.note), 1) || !strings.Contains(strings.Join(notes, ""), c.note):
		t.Errorf("%.200q: the notes are %q, want %q", c.name, notes, c.note)
	}
}

const (
	cleanTable = "service,v1,v2\napi,1234.5,inf\ncafé,-2,30000\n"
	cleanCosts = "[1234.5 +Inf][-2 30000]"
)

func encoded(e encoding.Encoding, text string) string {
	saved, _ := e.NewEncoder().String(text)
	return saved
}

var savedTables = []string{
	cleanTable,
	"\ufeff" + cleanTable,
	encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(cleanTable, ",", "\t")),
	encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), cleanTable),
	strings.ReplaceAll(cleanTable, "\n", "\r\n"),
	strings.ReplaceAll(cleanTable, "\n", "\r"),
	strings.ReplaceAll(cleanTable, "\n", ",,\n,,,,\n\n"),
	strings.ReplaceAll(cleanTable, ",", " ,\u00a0"),
	strings.ReplaceAll(cleanTable, ",", "   "),
	norm.NFD.String(cleanTable),
	"sep=;\nservice;v1;v2\napi;1234,5;∞\ncafé;-2;30000",
	"service;v1;v2\napi;1.234,5;Forbidden\ncafé;-2,00;30.000\n",
	"service;v1;v2\napi;1\u202f234,50 €;INF\ncafé;−2 €;30 000 €\n",
	"service;v1;v2\napi;1'234.5;+inf\ncafé;-2;30'000\n",
	"service,v1,v2\napi,\"$1,234.50\",Infinity\ncafé,($2.00),\"$30,000\"\n",
	"service,v1,v2\napi,1.2345E+03,inf\ncafé,-2.,3e4\n",
	"Upgrade costs\nAs of May, 2026\n\n" + cleanTable,
	"Costs for v1, v2\n" + cleanTable,
	"Costs, in euros\n" + cleanTable,
	"# a comment\n#service,v1,v2\napi,1234.5,inf\n#old,1,1\ncafé,-2,30000\n",
	"SERVICE,V2,V1\ncafé,30000,-2\napi,inf,1234.5\napi,inf,1234.50\n",
	"v2,service,Remarks,v1\ninf,api,dear,１２３４．５\n30000,café,,2-\n",
	"v1,v2,Dienst\n1234.5,inf,api\n-2,30000,café\n",
	",v1,v2\napi,1234.5,inf\ncafé,-2,30000\n",
	",,,\n,,v1,v2\n,api,1234.5,inf\n,café,-2,30000\n",
	",service,v1,v2\n0,api,1234.5,inf\n1,café,-2,30000\n",
	",Dienst,v1,v2\n0,api,1234.5,inf\n1,café,-2,30000\n",
	"id,name,v1,v2\n7,api,1234.5,inf\n9,café,-2,30000\n",
	",cost,cost\nimage,v1,v2\nvertex,,\napi,1234.5,inf\ncafé,-2,30000\n",
	"Costs, as of May\nNet, in euros\napi;v1;1234,5\napi;v2;inf\ncafé;v1;-2,0\ncafé;v2;30000,0\n",
	"\"v1\" \"v2\"\n\"api\" 1234.5 Inf\n\"café\" -2 30000\n",
	"vertex,image,cost\napi,v1,1234.5\napi,v2,inf\ncafé,v1,-2\ncafé,v2,30000\n",
	"café,v2,30000\napi,v1,1234.5\napi,v2,inf\ncafé,v1,-2\n",
	"Preise\nDienst;Stand;Preis\napi;v1;1234,5\napi;v2;inf\ncafé;v1;-2\ncafé;v2;30.000\n",
	"Cost (EUR),Remark,Image,Vertex\n1234.5,dear,v1,api\ninf,,v2,api\n-2,,v1,café\n30000,,v2,café\n",
	",vertex,image,cost\n0,api,v1,1234.5\n1,api,v2,inf\n2,café,v1,-2\n3,café,v2,30000\n",
}

func TestEveryWayOfSavingATableGivesTheSameCosts(t *testing.T) {
	for _, costs := range savedTables {
		tableCase{costs: costs, want: cleanCosts}.check(t)
	}
	tableCase{costs: encoded(charmap.Windows1252, cleanTable), want: cleanCosts, note: "windows-1252"}.check(t)
}

func TestNumbersWithTwoReadings(t *testing.T) {
	row := func(delimiter string, cells ...string) string {
		return strings.ReplaceAll("|v1|v2\ncafé|0|0\napi|"+strings.Join(cells, "|"), "|", delimiter)
	}
	point, comma := graphio.Pieces{Decimal: graphio.DecimalPoint}, graphio.Pieces{Decimal: graphio.DecimalComma}
	for _, c := range []tableCase{
		{costs: row(",", "1.234", "1"), want: "[1.234 1][0 0]"},
		{costs: row(",", `"1,234"`, "1"), want: "[1234 1][0 0]", note: `read "1,234" in cell B3 as 1234`},
		{costs: row(",", `"1,234"`, `"0,5"`), want: "[1.234 0.5][0 0]"},
		{costs: row(",", `"1,234"`, `"12,34,567"`), want: "[1234 1234567][0 0]"},
		{costs: row(";", "1,234", "1"), want: "[1.234 1][0 0]", note: "as 1.234"},
		{costs: row(";", "1.234", "1"), want: `costs:3: cell B3: "1.234" may be 1.234 or 1234; choose with --decimal`},
		{costs: row(";", "1.234", "1"), pieces: point, want: "[1.234 1][0 0]"},
		{costs: row(";", "1.234", "1"), pieces: comma, want: "[1234 1][0 0]"},
		{costs: row(";", "1.234", "0.125"), want: "[1.234 0.125][0 0]"},
		{costs: row(";", "1.5", "1"), pieces: comma, want: `"1.5" is not a number with the decimal mark ','`},
		{costs: row("\t", "1.234", "1"), want: "[1.234 1][0 0]", note: "as 1.234"},
		{costs: row("\t", "1,234", "1"), want: "may be 1234 or 1.234"},
		{costs: ";v1;v2\napi;1,5;2.5\ncafé;1,234;0", want: `as the table has both "2.5" and "1,5"`},
		{costs: row(",", "$1", "€1"), want: "another currency"},
		{costs: row(",", "9007199254740993", "1"), want: `cell B3: "9007199254740993" would be rounded`},
	} {
		c.check(t)
	}
	for _, cell := range []string{"NaN", "-inf", "n/a", "-", "1.2.3", "12 34", "5%", "0x10", "1e", "--1", "1_0", "2026-05-01"} {
		tableCase{costs: row(",", "1", cell), want: `costs:3: cell C3: "` + cell + `" is not a cost`}.check(t)
	}
}

func TestCostTables(t *testing.T) {
	seven, numbered := graphio.Pieces{DefaultCost: new(7.0)}, `{"arcs": [[1, 2]]}`
	for _, c := range []tableCase{
		{costs: ",v1,v2\nlone,5,6\napi,1,2\ncafé,3,4", want: "[1 2][3 4][5 6]", note: `costs:2: 1 isolated vertex, in the table and in no arc: "lone"`},
		{costs: "lone,v1,5\nlone,v2,6\napi,v1,1\napi,v2,2\ncafé,v1,3\ncafé,v2,4", want: "[1 2][3 4][5 6]", note: "1 isolated vertex"},
		{costs: ",v1,v2\napi,1,2\ncafe,3,4", want: `costs: the input vertex "café" has no row; the nearest in the table is "cafe"`},
		{costs: ",v1,v2\napi,1,2", pieces: seven, want: "[1 2][7 7]", note: "1 input vertex has no row"},
		{costs: ",v1,v22\napi,1,2\ncafé,3,4", want: `costs:1: cell C1: "v22" is not a vertex of the target (it has v1, v2); the nearest is "v2"`},
		{costs: "x,v1,v2,v3\napi,1,2,3\ncafé,3,4,5", want: `"v3" is not a vertex of the target`},
		{costs: "x,old,new\napi,1,2\ncafé,3,4", want: `"old" is not a vertex of the target`},
		{costs: "api,v3,1\napi,v1,2", pieces: seven, want: `costs:1: cell B1: "v3" is not a vertex of the target`},
		{costs: "x,y,z\napi,v1,2\napi,v3,1", want: `costs:3: cell B3: "v3" is not a vertex of the target`},
		{costs: ",Var1,Var2,Freq\n1,api,v1,1\n2,café,v2,4", pieces: seven, want: "[1 7][7 4]", note: "cell B1, cell C1 and cell D1"},
		{costs: "service,name,value\napi,v1,1\ncafé,v2,4", pieces: seven, want: "[1 7][7 4]", note: "cell A1, cell B1 and cell C1"},
		{costs: "Prices\nrelease,host,euros,by\nv1,api,1,Ann\nv2,café,4,", pieces: seven, want: "[1 7][7 4]", note: "cell B2, cell A2 and cell C2"},
		{input: numbered, costs: ",v3,v1,v2\n1,2,3,4\n2,1,3,4", want: `"v3" is not a vertex of the target`},
		{input: `{"vertices": 20000}`, target: `{"vertices": 20000}`, want: "input: 20000 vertices with 20000 images each are over the limit"},
		{costs: "v3,service,v1,v2\n1,api,2,3\n2,café,3,4", want: `is not a vertex of the target`},
		{costs: ",v1,v2,V1\napi,1,2,3", want: `"V1" already has a column, headed by cell B1`},
		{costs: ",v1\napi,1\ncafé,2", want: `the image "v2" has no column`},
		{costs: ",v1\napi,1\ncafé,2", pieces: seven, want: "[1 7][2 7]"},
		{costs: ",v1,v2\napi,1,2\ncafé,,4", want: `costs:3: cell B3 is empty; write the cost of mapping "café" to "v1"`},
		{costs: ",v1,v2\napi,1\ncafé,3,4", want: "cell C2 is empty"},
		{costs: ",v1,v2\napi,1,2\ncafé,,4", pieces: seven, want: "[1 2][7 4]"},
		{costs: ",v1,v2\napi,1,2\ncafé,,4", lists: "café,v2", want: "[1 2][+Inf 4]"},
		{costs: ",v1,v2\napi,1,5,2\ncafé,3,4", want: `cell D2: "2" is outside the table's columns`},
		{costs: ",v1,v2\napi,1,2\ncafé,3,4\napi,1,9", want: `costs:4: cell C4: the cost of mapping "api" to "v2" is "9" here, and "2" in cell C2`},
		{costs: ",v1,v2\napi,1,2\ncafé,3,4\nTotal,4,6", want: "seems to be a row of totals"},
		{costs: ",v1,v2\napi,1,2\n,3,4", want: "cell A3: the vertex is missing"},
		{costs: ",api,café\nv1,1,2\nv2,3,4", want: "transpose the table"},
		{costs: "api,1,2\ncafé,3,4", want: "the table has no header"},
		{costs: "api,1\ncafé,3", want: "needs a cost for each image"},
		{costs: "\n", want: "there are no costs in the table"},
		{costs: "api,v1,1\napi,v2,2\ncafé,v1,3", want: `costs:3: no row gives the cost of mapping "café" to "v2"`},
		{costs: "api,v1,1\ncafé,v2,3", pieces: graphio.Pieces{DefaultCost: new(math.Inf(1))}, want: "[1 +Inf][+Inf 3]"},
		{input: numbered, target: numbered, costs: "vertex,2,1\n1,1,2\n2.0,3,4", want: "[2 1][4 3]"},
		{input: numbered, target: numbered, costs: "1,1,2\n1,2,1\n2,1,3\n2,2,4", want: "[2 1][3 4]"},
		{input: numbered, target: numbered, costs: "u,a,c\n1,1,2\n1,2,1\n2,1,3\n2,2,4", want: "[2 1][3 4]"},
		{input: numbered, target: numbered, costs: "vertex,1,3\n1,1,2\n2,3,4", want: `"3" is not a vertex of the target`},
		{target: `{"arcs": [["a", "A"]]}`, costs: ",A,a\napi,1,2\ncafé,3,4", want: "[2 1][4 3]"},
		{target: `{"arcs": [["image", "cost"]]}`, costs: "vertex,image,cost\napi,1,2\ncafé,3,4", want: "[1 2][3 4]"},
		{input: `{"arcs": [["#1", " b "]]}`, costs: ",v1,v2\n#1,1,2\nb,3,4", want: "[1 2][3 4]"},
	} {
		c.check(t)
	}
}

var savedLists = []string{
	"api,v2\ncafé,v1,v2",
	"api,v2",
	"api v2\ncafé v1 v2",
	"Allowed versions\n\nService;Versions\napi;v2;\ncafé;v2;v1",
	"vertex,image\napi,v2\ncafé,v1\ncafé,v2",
	"Image,Vertex\nv2,api\nv1,café\nv2,café",
	",vertex,image\n0,api,v2",
	"vertex,list\napi,v2\ncafé,\"v1, v2\"",
	"vertex,list\napi,['v2']\ncafé,\"['v1', 'v2']\"",
	"vertex,v1,v2\napi,,v2\ncafé,v1,v2",
	"vertex,image,note\napi,v2,see above",
	"vertex,list\napi,v2;v2\ncafé,v1;v2",
	"v1,vertex,v2,note\n,api,x,see above",
	",V1,V2\napi,,x\ncafé,X,x",
	"Dienst\tv2\tv1\napi\t1\t0\ncafé\tTRUE\tyes",
}

func TestListTables(t *testing.T) {
	for _, lists := range savedLists {
		tableCase{lists: lists, want: "[+Inf 0][0 0]"}.check(t)
	}
	numbered := `{"vertices": 2}`
	for _, c := range []tableCase{
		{lists: "api,v2", costs: cleanTable, want: "[+Inf +Inf][-2 30000]"},
		{lists: "lone,v1\napi,v2", want: "[+Inf 0][0 0][0 +Inf]", note: "1 isolated vertex"},
		{lists: "apj,v1", costs: cleanTable, want: `lists:1: cell A1: "apj" is not a vertex of the input (it has api, café); the nearest is "api"`},
		{lists: "api,v3", want: `lists:1: cell B1: "v3" is not a vertex of the target`},
		{lists: "api,\"v1,v3\"", want: `"v3" is not a vertex of the target`},
		{lists: "api\ncafé,v1", want: `"api" has no image`},
		{lists: "api,v1,v2\napi,v1", want: "[0 0][0 0]", note: "the images of both"},
		{lists: "Dienst,Stand\napi,v1", want: "[0 +Inf][0 0]", note: "took this row for a header"},
		{lists: "api,\"v1, v1 v2\"", want: `"v1 v2" is not a vertex of the target`},
		{lists: "\n", want: "[0 0][0 0]", note: "no lists"},
		{lists: "1.000,v1", input: `{"arcs": [[1, 1]]}`, want: "[0 0][0 +Inf]", note: "isolated"},
		{lists: "vertex,image\n", want: "[0 0][0 0]", note: "no lists"},
		{lists: ",v1,v2\napi,0,0", want: "[+Inf +Inf][0 0]"},
		{lists: ",v1,v2\napi,x,\ncafé,?,", want: `cell B3: "?" is not a tick`},
		{lists: ",v1,v3\napi,x,", want: `"v3" is not a vertex of the target`},
		{lists: ",v1,v2\napi,x,\napi,,x", want: "other ticks"},
		{lists: "vertex,0,1\napi,1,0", target: numbered, want: "[0 +Inf][0 0]"},
		{lists: "api,0,1\ncafé,1", target: numbered, want: "[0 0][+Inf 0]"},
		{lists: "#1,v2\nb,v1,v2\nc,v2,v1", input: `{"vertices": ["#1", "b", "c"]}`, want: "[+Inf 0][0 0][0 0]"},
	} {
		c.check(t)
	}
}

func TestPresetsCombineWithTables(t *testing.T) {
	cover, sum := graphio.Pieces{Problem: graphio.VertexCover}, graphio.Pieces{Problem: graphio.SumColoring}
	two := graphio.Pieces{Problem: graphio.Coloring, Colors: 2}
	const weighted = "2 1 10\n5 2\n6 1\n"
	for _, c := range []tableCase{
		{pieces: cover, want: "[0 1][0 1]"},
		{pieces: cover, input: weighted, want: "[0 5][0 6]"},
		{pieces: cover, input: weighted, costs: "2,8\n1,7", want: "[0 7][0 8]"},
		{pieces: cover, input: weighted, lists: "3,in", want: `"3" is not a vertex of the input`},
		{pieces: cover, costs: "Weights, 2026\nWeight;Node\n1,5;api\ninf;café", want: "[0 1.5][0 +Inf]"},
		{pieces: cover, costs: "Ort,Preis\nlone,9\napi,1\ncafé,2", want: "[0 1][0 2][0 9]", note: "isolated"},
		{pieces: cover, costs: "vertex,weight,remarks\napi,1,checked\ncafé,2,", want: "[0 1][0 2]"},
		{pieces: cover, costs: "Id,Label,timeset,weight\napi,API,,1\ncafé,Café,,2", want: "[0 1][0 2]", note: "cell A1 and cell D1"},
		{pieces: cover, costs: ",host,w\n0,api,1\n1,café,2", want: "[0 1][0 2]", note: "cell B1 and cell C1"},
		{pieces: cover, costs: "vertex,image,cost\napi,yes,1\ncafé,yes,2", want: `"yes" is not a vertex of the target`},
		{pieces: cover, costs: "vertex,side,cost\napi,in,1\napi,out,2\ncafé,in,3\ncafé,out,4", want: "[2 1][4 3]"},
		{pieces: cover, costs: "api,1", want: `"café" has no row`},
		{pieces: cover, costs: "api,\ncafé,2", want: "cell B1 is empty"},
		{pieces: cover, costs: "api,abc\ncafé,2", want: `"abc" is not a cost`},
		{pieces: cover, costs: "api,1,2\ncafé,2", want: "no header"},
		{pieces: cover, costs: ",In,Out\napi,1,2\ncafé,3,4", lists: "api,in", want: "[+Inf 1][4 3]"},
		{pieces: two, lists: "api,2", want: "[+Inf 0][0 0]"},
		{pieces: two, costs: "vertex,1,2\napi,1,2\ncafé,3,4", want: "[1 2][3 4]"},
		{pieces: sum, want: "[1 2][1 2]"},
		{pieces: sum, lists: "api,3", want: "[+Inf +Inf 3][1 2 3]"},
		{pieces: sum, costs: "api,2\ncafé,0.5", want: "[2 4][0.5 1]"},
		{pieces: sum, costs: "api,-2\ncafé,1", want: "--colors"},
		{pieces: sum, costs: "api,inf\ncafé,1", want: "[+Inf +Inf][1 2]"},
		{pieces: sum, costs: "vertex,1,2\napi,1,2\ncafé,3,4", want: "colour i costs i"},
		{pieces: graphio.Pieces{Problem: "cover"}, want: `there is no problem "cover"`},
		{pieces: cover, target: "a b", want: "either a target or a problem"},
	} {
		c.check(t)
	}
}

func TestAssembleStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := (tableCase{costs: cleanTable}).assemble(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// FuzzTables checks that any text is either refused in one line, or gives an
// instance whose costs are all sound.
func FuzzTables(f *testing.F) {
	for i, text := range append(savedTables, savedLists...) {
		f.Add(text, i >= len(savedTables), uint8(i%2*i))
	}
	f.Fuzz(func(t *testing.T, text string, asLists bool, kind uint8) {
		c := []tableCase{
			{},
			{input: `{"vertices": 3}`, target: `{"vertices": 2}`},
			{target: `{"vertices": 0}`},
			{pieces: graphio.Pieces{Problem: graphio.VertexCover, DefaultCost: new(1.0)}},
			{pieces: graphio.Pieces{Problem: graphio.SumColoring, Colors: 3}},
		}[kind%5]
		if c.costs = text; asLists {
			c.costs, c.lists = "", text
		}
		c.checkSound(t)
	})
}

func (c tableCase) checkSound(t *testing.T) {
	t.Helper()
	instance, _, err := c.assemble(t.Context())
	if err != nil {
		checkOneLine(t, err)
	} else if err := graphio.WriteInstance(new(strings.Builder), instance); err != nil {
		t.Fatal(err)
	}
}
