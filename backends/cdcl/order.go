package cdcl

// An order ranks the variables by activity, which rises with each conflict
// that they take part in, and fades. It holds every variable with no value,
// and some that have one.
type order struct {
	activity  []float64
	increment float64    // grows, which is how all the activities fade at once
	heap      []variable // no variable is more active than its parent
	position  []int32    // in the heap, or absent
}

const (
	absent      = -1
	mostActive  = 1e100 // past this, all the activities are scaled down
	stableFade  = 0.95
	focusedFade = 0.92
)

func newOrder(vars int) order {
	o := order{make([]float64, vars), 1, make([]variable, vars), make([]int32, vars)}
	for v := range vars {
		o.place(variable(v), v)
	}
	return o
}

// before breaks ties by number, so that a formula which gives no conflicts is
// assigned in the order in which it was written.
func (o *order) before(v, w variable) bool {
	return o.activity[v] > o.activity[w] || o.activity[v] == o.activity[w] && v < w
}

func (o *order) top() variable { return o.heap[0] }

func (o *order) place(v variable, i int) { o.heap[i], o.position[v] = v, int32(i) }

func (o *order) push(v variable) {
	if o.position[v] == absent {
		o.heap = append(o.heap, v)
		o.raise(v, len(o.heap)-1)
	}
}

func (o *order) pop() {
	size := len(o.heap) - 1
	first, last, i := o.heap[0], o.heap[size], 0
	for child := 1; child < size; child = 2*i + 1 {
		if child+1 < size && o.before(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.before(o.heap[child], last) {
			break
		}
		o.place(o.heap[child], i)
		i = child
	}
	o.place(last, i)
	o.heap, o.position[first] = o.heap[:size], absent
}

// raise puts v at position i, or as far above it as it belongs.
func (o *order) raise(v variable, i int) {
	for i > 0 && o.before(v, o.heap[(i-1)/2]) {
		o.place(o.heap[(i-1)/2], i)
		i = (i - 1) / 2
	}
	o.place(v, i)
}

func (o *order) bump(v variable) {
	o.activity[v] += o.increment
	if i := o.position[v]; i != absent {
		o.raise(v, int(i))
	}
}

func (o *order) decay(stable bool) {
	if stable {
		o.increment /= stableFade
	} else {
		o.increment /= focusedFade
	}
	if o.increment > mostActive {
		for v := range o.activity {
			o.activity[v] /= mostActive
		}
		o.increment /= mostActive
	}
}

// phases chooses the value of a decision.
type phases struct {
	saved []literal // by variable: its last value, and at first false
	// target is the longest assignment without a conflict since the mode began.
	target     []literal
	targetSize int
}

const noTarget = ^literal(0)

func newPhases(vars int) phases {
	p := phases{saved: make([]literal, vars), target: make([]literal, vars)}
	for v := range variable(vars) {
		p.saved[v] = v.positive().not()
	}
	p.forgetTarget()
	return p
}

func (p *phases) choose(v variable, stable bool) literal {
	if stable && p.target[v] != noTarget {
		return p.target[v]
	}
	return p.saved[v]
}

func (p *phases) offerTarget(assignment []literal) {
	if len(assignment) > p.targetSize {
		p.targetSize = len(assignment)
		for _, l := range assignment {
			p.target[l.variable()] = l
		}
	}
}

func (p *phases) forgetTarget() {
	p.targetSize = 0
	for v := range p.target {
		p.target[v] = noTarget
	}
}
