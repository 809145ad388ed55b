package stable

// A tree is branch and reduce on a connected graph. It can pause anywhere.
//
// It is asked to beat a floor, which must never fall. It is settled once its
// bound is down to the floor or to its best set.
type tree struct {
	component
	meter *meter
	depth int // the size of the graphs above it, which bounds the memory in use
	best  set // members is nil until a set is found
	bound int64

	dense *denseSearch

	pivot  vertex
	tried  int   // of the two sides
	beaten int64 // a bound on the sides that were tried
	side   *side
}

// A side is what is left of a tree's graph once the pivot is in or out.
type side struct {
	kernel *kernel
	split  bool
	parts  []*tree
}

// deepest keeps the graphs on one path of a tree within about 200 MB.
const deepest = 10_000_000

func newTree(c component, m *meter, depth int, bound int64) *tree {
	return &tree{component: c, meter: m, depth: depth + c.size(), bound: bound, pivot: none}
}

func (t *tree) settled(floor int64) bool { return t.bound <= max(floor, t.best.weight) }

// advance searches until the tree is settled or the work is used up.
func (t *tree) advance(floor int64) {
	for !t.settled(floor) && t.meter.running() {
		switch {
		case t.dense != nil:
			unseen := t.dense.advance(floor, &t.best)
			t.bound = min(t.bound, max(unseen, floor, t.best.weight))
		case t.side != nil:
			t.advanceSide(max(floor, t.best.weight))
		case suitsDense(t.graph):
			t.dense = newDenseSearch(t.graph, t.meter)
		case t.depth > deepest:
			t.meter.used = t.meter.limit
		default:
			t.branch()
		}
	}
	if t.settled(floor) {
		t.dense, t.side = nil, nil
	}
}

// branch opens the next side: first without the pivot, then with it.
func (t *tree) branch() {
	k := newKernel(t.graph, t.meter)
	if t.tried == 0 {
		t.pivot = choosePivot(t.graph)
		k.remove(t.pivot)
	} else {
		k.take(t.pivot)
	}
	t.side = &side{kernel: k}
}

// choosePivot returns the vertex that rules out most weight, its own included.
func choosePivot(g *graph) (pivot vertex) {
	var most int64
	for v := range g.order() {
		weight := g.weights[v]
		for _, u := range g.neighbours(v) {
			weight += g.weights[u]
		}
		if weight > most {
			pivot, most = v, weight
		}
	}
	return pivot
}

func (t *tree) advanceSide(floor int64) {
	s := t.side
	if !s.split {
		if !s.kernel.reduce() {
			return
		}
		for _, c := range s.kernel.components() {
			s.parts = append(s.parts, newTree(c, t.meter, t.depth, coverBound(c.graph, t.meter)))
		}
		s.split = true
	}
	bound, solved := s.advance(floor)
	if t.tried == 1 {
		t.bound = min(t.bound, max(t.beaten, bound))
	}
	if solved && bound > floor {
		t.best = set{s.members()[:t.order()], bound}
	}
	if solved || bound <= floor {
		t.beaten, t.side = max(t.beaten, bound), nil
		t.tried++
	}
}

// advance searches the parts in turn. Each must beat what the floor leaves for
// it when the others reach their bounds.
func (s *side) advance(floor int64) (bound int64, solved bool) {
	bound = s.kernel.taken
	for _, part := range s.parts {
		bound += part.bound
	}
	for _, part := range s.parts {
		others := bound - part.bound
		part.advance(floor - others)
		if bound = others + part.bound; part.best.weight < part.bound {
			return bound, false
		}
	}
	return bound, true
}

func (s *side) members() []bool {
	members := make([]bool, len(s.kernel.nodes))
	for _, part := range s.parts {
		part.place(part.best.members, members)
	}
	s.kernel.history.lift(members)
	return members
}
