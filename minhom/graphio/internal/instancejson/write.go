package instancejson

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/homlp/homlp/minhom"
	"github.com/homlp/homlp/minhom/graphio/internal/cost"
	"github.com/homlp/homlp/minhom/graphio/internal/jsonscan"
)

// Write writes an instance, with one pair or one row of costs on each line.
func Write(w io.Writer, instance *minhom.Instance) error {
	if err := Check(instance); err != nil {
		return err
	}
	out := new(bytes.Buffer)
	out.WriteString("{\n\"target\": ")
	writeDigraph(out, instance.Target)
	out.WriteString(",\n\"input\": ")
	writeDigraph(out, instance.Input)
	if instance.Costs != nil {
		out.WriteString(",\n\"costs\": [")
		zeros := make([]float64, instance.Target.NumVertices())
		for v, row := range instance.Costs {
			if row == nil {
				row = zeros
			}
			out.Write(appendRow(startItem(out, v, "\n  "), row))
		}
		out.WriteString("]")
	}
	out.WriteString("\n}\n")
	_, err := out.WriteTo(w)
	return err
}

// Check returns the first thing that keeps an instance from being written.
func Check(instance *minhom.Instance) error {
	if instance == nil || instance.Input == nil || instance.Target == nil {
		return errors.New("an instance needs an input and a target")
	}
	if n := instance.Input.NumVertices(); instance.Costs != nil && len(instance.Costs) != n {
		return fmt.Errorf("there are %d rows of costs for %d input vertices", len(instance.Costs), n)
	}
	for v, row := range instance.Costs {
		sound := row == nil || len(row) == instance.Target.NumVertices()
		for _, value := range row {
			sound = sound && value > math.Inf(-1)
		}
		if !sound {
			return fmt.Errorf("%q needs a finite cost, or +Inf, for each target vertex", instance.Input.Name(minhom.Vertex(v)))
		}
	}
	return nil
}

func writeDigraph(out *bytes.Buffer, g *minhom.Digraph) {
	out.WriteString(`{"vertices": [`)
	for v, name := range g.Vertices() {
		out.Write(jsonscan.AppendQuoted(startItem(out, int(v), ""), name))
	}
	out.WriteString(`], "arcs": [`)
	i := 0
	for arc := range g.Arcs() {
		pair := jsonscan.AppendQuoted(startItem(out, i, "\n  ["), g.Name(arc.From))
		pair = jsonscan.AppendQuoted(append(pair, ','), g.Name(arc.To))
		out.Write(append(pair, ']'))
		i++
	}
	out.WriteString("]}")
}

// startItem returns the free part of out's buffer, holding what comes before
// item i of a list.
func startItem(out *bytes.Buffer, i int, prefix string) []byte {
	item := out.AvailableBuffer()
	if i > 0 {
		item = append(item, ',')
	}
	return append(item, prefix...)
}

func appendRow(out []byte, row []float64) []byte {
	out = append(out, '[')
	for a, value := range row {
		if a > 0 {
			out = append(out, ',')
		}
		if value == cost.Forbidden() {
			out = append(out, "null"...)
		} else {
			out = cost.Append(out, value)
		}
	}
	return append(out, ']')
}
