package graphio_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/homlp/homlp/minhom/graphio"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomTable returns random costs, laid out and saved in a random way. Names and
// costs are often the same small numbers, so that data looks like a header.
func randomTable(random *rand.Rand) tableCase {
	vertices := pick(random, []string{"0", "1", "2", "3"}, []string{"New York", "é", "x", "y"})[:1+random.IntN(4)]
	images := pick(random, []string{"1", "2", "3"}, []string{"0", "1", "2"}, []string{"low", "mid point", "high"})[:1+random.IntN(3)]
	delimiter, isLong := pick(random, ",", ";", "\t"), random.IntN(2) == 0
	var c tableCase
	var rows [][]string
	for _, v := range vertices {
		costs, row := make([]float64, len(images)), []string{v}
		for a := range costs {
			costs[a] = pick(random, 0, 1, 2, 3, -1, 2.5, math.Inf(1))
			cell := fmt.Sprint(costs[a])
			if delimiter == ";" {
				cell = strings.Replace(cell, ".", ",", 1)
			}
			if row = append(row, cell); isLong {
				rows = append(rows, []string{v, images[a], cell})
			}
		}
		if c.want += fmt.Sprint(costs); !isLong {
			rows = append(rows, row)
		}
	}
	random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	header := append([]string{pick(random, "", "vertex", "Dienst")}, images...)
	if isLong {
		header = pick(random, nil, []string{"Vertex", "Image", "Cost"}, []string{"Dienst", "Stand", "Preis"})
	}
	order := random.Perm(len(rows[0]))
	if isLong && !slices.Contains(header, "Cost") || !isLong && header[0] == "" {
		slices.Sort(order)
	}
	if len(rows) > 1 { // or else the title would be as good a guide to the delimiter
		c.costs = pick(random, "", "Prices\n", "Prices, as of May\n\n", "Prices, as of May\nNet, in euros, by the day\n")
	}
	for _, row := range slices.DeleteFunc(append([][]string{header}, rows...), func(row []string) bool { return row == nil }) {
		cells := make([]string, len(row))
		for i, j := range order {
			cells[i] = row[j]
		}
		c.costs += strings.Join(cells, delimiter) + "\n"
	}
	digraph := func(names []string) string {
		text, _ := json.Marshal(map[string][]string{"vertices": names})
		return string(text)
	}
	c.input, c.target = digraph(vertices), digraph(images)
	c.name = c.input + c.target + c.costs
	return c
}

func TestRandomLayoutsGiveTheirCosts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := 0; i < 1500 && !t.Failed(); i++ {
		randomTable(random).check(t)
	}
}

// The fuzzer is slow to put the words of a table together, so this does it.
func TestJumbledTablesAreReadOrRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		var text strings.Builder
		for range random.IntN(14) {
			text.WriteString(pick(random, "", "", "api", "café", "v1", "v2", "v1 v2", "1", "2", "1.000", "inf", "x", "in", "vertex", "image", "cost", "note", "#", `"`))
			text.WriteString(pick(random, ",", ",", ",", "\n", "\n", ";"))
		}
		c := pick(random, tableCase{}, tableCase{target: `{"vertices": 3}`}, tableCase{pieces: graphio.Pieces{Problem: graphio.VertexCover}})
		*pick(random, &c.costs, &c.lists) = text.String()
		c.checkSound(t)
	}
}
