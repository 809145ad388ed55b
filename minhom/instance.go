package minhom

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/homlp/homlp/internal/suggest"
	"github.com/homlp/homlp/minhom/internal/problem"
)

// An Instance asks for the cheapest homomorphism from Input to Target.
type Instance struct {
	Input, Target *Digraph
	// Costs[v][a] is the cost of mapping input vertex v to target vertex a: any
	// finite number, or +Inf to forbid the pair. A nil table, or a nil row,
	// costs 0 throughout. Rows may share memory.
	Costs [][]float64
}

// SetCost sets the cost of mapping a vertex to an image. Finish both digraphs
// before the first call.
func (in *Instance) SetCost(vertex, image string, cost float64) error {
	return in.editRow(vertex, []string{image}, func(row []float64, images []Vertex) {
		row[images[0]] = cost
	})
}

// Forbid rules out the given images for a vertex.
func (in *Instance) Forbid(vertex string, images ...string) error {
	return in.editRow(vertex, images, func(row []float64, images []Vertex) {
		for _, a := range images {
			row[a] = math.Inf(1)
		}
	})
}

// Restrict gives a vertex a list: it rules out every image but those given.
// Call it after [Instance.SetCost], which would allow a pair again.
func (in *Instance) Restrict(vertex string, images ...string) error {
	return in.editRow(vertex, images, func(row []float64, images []Vertex) {
		costs := slices.Clone(row)
		for a := range row {
			row[a] = math.Inf(1)
		}
		for _, a := range images {
			row[a] = costs[a]
		}
	})
}

// editRow looks the names up, and lets edit change a private copy of the row.
func (in *Instance) editRow(vertex string, imageNames []string, edit func(row []float64, images []Vertex)) error {
	if err := in.checkShape(); err != nil {
		return err
	}
	v, err := in.Input.lookUp(vertex, "input")
	if err != nil {
		return err
	}
	images := make([]Vertex, len(imageNames))
	for i, name := range imageNames {
		if images[i], err = in.Target.lookUp(name, "target"); err != nil {
			return err
		}
	}
	if in.Costs == nil {
		in.Costs = make([][]float64, in.Input.NumVertices())
	}
	if err := in.checkRowLength(v); err != nil {
		return err
	}
	row := make([]float64, in.Target.NumVertices())
	copy(row, in.Costs[v])
	edit(row, images)
	in.Costs[v] = row
	return nil
}

func (g *Digraph) lookUp(name, role string) (Vertex, error) {
	v, ok := g.Vertex(name)
	if !ok {
		return 0, suggest.NotAVertex(name, role, slices.Values(g.names))
	}
	return v, nil
}

// cost returns one entry of a table that has been checked.
func (in *Instance) cost(v, a Vertex) float64 {
	if in.Costs == nil || in.Costs[v] == nil {
		return 0
	}
	return in.Costs[v][a]
}

func (in *Instance) checkShape() error {
	switch {
	case in == nil || in.Input == nil || in.Target == nil:
		return errors.New("an instance needs an input and a target")
	case in.Costs != nil && len(in.Costs) != in.Input.NumVertices():
		return fmt.Errorf("there are %d rows of costs for %d input vertices", len(in.Costs), in.Input.NumVertices())
	}
	return nil
}

func (in *Instance) checkRowLength(v Vertex) error {
	if row := in.Costs[v]; row != nil && len(row) != in.Target.NumVertices() {
		return fmt.Errorf("%q has %d costs for %d target vertices", in.Input.Name(v), len(row), in.Target.NumVertices())
	}
	return nil
}

// check returns the first thing that is wrong with the instance.
func (in *Instance) check() error {
	if err := in.checkShape(); err != nil {
		return err
	}
	for v, row := range in.Costs {
		if err := in.checkRowLength(Vertex(v)); err != nil {
			return err
		}
		for a, cost := range row {
			if math.IsNaN(cost) || math.IsInf(cost, -1) {
				return fmt.Errorf("mapping %q to %q costs %v; a cost is a finite number, or +Inf to forbid the pair",
					in.Input.Name(Vertex(v)), in.Target.Name(Vertex(a)), cost)
			}
		}
	}
	return nil
}

// mostTargetVertices keeps the target's two adjacency matrices within 1 GiB.
const mostTargetVertices = 1 << 16

// problem checks the instance, and returns it in the core's terms, with lists
// that the caller may narrow.
func (in *Instance) problem() (*problem.Problem, error) {
	if err := in.check(); err != nil {
		return nil, err
	}
	if p := in.Target.NumVertices(); p > mostTargetVertices {
		return nil, fmt.Errorf("the target has %d vertices, and at most %d are supported", p, mostTargetVertices)
	}
	zeros := make([]float64, in.Target.NumVertices())
	costs := make([][]float64, in.Input.NumVertices())
	copy(costs, in.Costs)
	for v := range costs {
		if costs[v] == nil {
			costs[v] = zeros
		}
	}
	return problem.New(in.Input.core(), problem.NewTarget(in.Target.core()), costs), nil
}
