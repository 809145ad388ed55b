package engine

import (
	"fmt"
	"sync/atomic"
)

// An event is something that the engine tells the user it did.
type event uint8

const (
	shifted event = iota
	independent
	iterations
	finished
	eliminated
	cut
	priced
	searched
	branched
	events
)

// phrases holds the words for each event, and the noun that is counted.
var phrases = [events]struct{ what, noun string }{
	shifted:     {"split by images", "shift"},
	independent: {"searched as an independent set", "piece"},
	iterations:  {"dual ascent", "iteration"},
	finished:    {"closed by solving the undecided cores", "piece"},
	eliminated:  {"dynamic programming", "part"},
	cut:         {"minimum cut", "part"},
	priced:      {"bound by cliques", "piece"},
	searched:    {"local search", "piece"},
	branched:    {"branch and bound", "node"},
}

// A tally counts events from any goroutine.
type tally [events]atomic.Int64

func (t *tally) add(e event, count int) { t[e].Add(int64(count)) }

// steps returns a phrase for each kind of event that occurred.
func (t *tally) steps() []string {
	steps := []string{"removed dominated images and folded leaves"}
	for e, phrase := range phrases {
		if count := t[e].Load(); count == 1 {
			steps = append(steps, fmt.Sprintf("%s (1 %s)", phrase.what, phrase.noun))
		} else if count > 1 {
			steps = append(steps, fmt.Sprintf("%s (%d %ss)", phrase.what, count, phrase.noun))
		}
	}
	return steps
}
