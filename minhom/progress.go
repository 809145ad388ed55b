package minhom

import (
	"math"
	"time"
)

// A reporter passes on to the user's callback whatever is news.
type reporter struct {
	callback func(Progress)
	began    time.Time
	last     Progress
}

func newReporter(callback func(Progress)) *reporter {
	return &reporter{callback, time.Now(), Progress{Cost: math.Inf(1), LowerBound: math.Inf(-1)}}
}

func (r *reporter) report(cost, bound float64) {
	if r.callback == nil || cost >= r.last.Cost && bound <= r.last.LowerBound {
		return
	}
	cost = min(cost, r.last.Cost)
	bound = min(max(bound, r.last.LowerBound), cost)
	r.last = Progress{cost, bound, gap(cost, bound), time.Since(r.began)}
	r.callback(r.last)
}

// gap is the relative gap of [Answer], or +Inf if either number is infinite.
func gap(cost, bound float64) float64 {
	switch {
	case math.IsInf(cost, 0) || math.IsInf(bound, 0):
		return math.Inf(1)
	case cost <= bound:
		return 0
	}
	size := max(math.Abs(cost), math.Abs(bound))
	if difference := cost - bound; !math.IsInf(difference, 1) {
		return difference / size
	}
	return cost/size - bound/size
}
