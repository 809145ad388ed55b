package minhom

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// A Mapping holds the image of each input vertex, by position.
type Mapping []Vertex

// Names returns a mapping of the instance by name. It leaves out any entry
// that is not a pair of the instance's vertices.
func (in *Instance) Names(mapping Mapping) map[string]string {
	names := make(map[string]string, len(mapping))
	for v, a := range mapping {
		if in.Input.has(Vertex(v)) && in.Target.has(a) {
			names[in.Input.Name(Vertex(v))] = in.Target.Name(a)
		}
	}
	return names
}

// Mapping is the inverse of [Instance.Names]. It needs an image for each input
// vertex, and leaves the arcs and lists to [Verify].
func (in *Instance) Mapping(names map[string]string) (Mapping, error) {
	if err := in.checkShape(); err != nil {
		return nil, err
	}
	mapping := make(Mapping, in.Input.NumVertices())
	for v, name := range in.Input.Vertices() {
		image, ok := names[name]
		if !ok {
			return nil, in.strangerOr(names, fmt.Errorf("%q has no image", name))
		}
		var err error
		if mapping[v], err = in.Target.lookUp(image, "target"); err != nil {
			return nil, fmt.Errorf("the image of %q: %w", name, err)
		}
	}
	if len(names) > len(mapping) {
		return nil, in.strangerOr(names, nil)
	}
	return mapping, nil
}

// strangerOr returns the error for the first key that is not an input vertex,
// or else the fallback.
func (in *Instance) strangerOr(names map[string]string, fallback error) error {
	for _, name := range slices.Sorted(maps.Keys(names)) {
		if _, err := in.Input.lookUp(name, "input"); err != nil {
			return err
		}
	}
	return fallback
}

// Verify returns the cost of a mapping, or an error that names the first list
// or arc that it breaks. It reads the instance alone, and so is a check on
// every solver in this module.
func Verify(instance *Instance, mapping Mapping) (Total, error) {
	if err := instance.check(); err != nil {
		return Total{}, err
	}
	return instance.verify(mapping)
}

// verify is Verify for an instance that has been checked.
func (in *Instance) verify(mapping Mapping) (Total, error) {
	input, target := in.Input, in.Target
	if len(mapping) != input.NumVertices() {
		return Total{}, fmt.Errorf("the mapping has %d images for %d input vertices", len(mapping), input.NumVertices())
	}
	var total sum
	for v, name := range input.Vertices() {
		a := mapping[v]
		if !target.has(a) {
			return Total{}, fmt.Errorf("%q maps to position %d, and the target has %d vertices", name, a, target.NumVertices())
		}
		cost := in.cost(v, a)
		if math.IsInf(cost, 1) {
			return Total{}, fmt.Errorf("%q maps to %q, which is not in its list", name, target.Name(a))
		}
		total.add(cost)
	}
	for arc := range input.Arcs() {
		if a, b := mapping[arc.From], mapping[arc.To]; !target.HasArc(a, b) {
			return Total{}, fmt.Errorf("the arc %q -> %q maps to %q -> %q, which is not an arc of the target",
				input.Name(arc.From), input.Name(arc.To), target.Name(a), target.Name(b))
		}
	}
	return total.total()
}
