package system

import (
	"context"
	"slices"

	"github.com/homlp/homlp/minhom/internal/digraph"
	"github.com/homlp/homlp/minhom/internal/ordering"
)

// Needs returns the class that a target must be in for the system.
func (k Kind) Needs() ordering.Class {
	return [...]ordering.Class{
		Support: ordering.General, S: ordering.MinMax, SHat: ordering.Min, SK: ordering.KMin, SStar: ordering.BiArc,
	}[k]
}

// FormOf returns the strongest system that the structure allows.
func FormOf(s ordering.Structure) Form {
	switch s.Class {
	case ordering.MinMax:
		return Form{Kind: S, Ranks: ranksOf(s.Order)}
	case ordering.Min:
		return Form{Kind: SHat, Ranks: ranksOf(s.Order)}
	case ordering.KMinMax, ordering.KMin:
		parts := slices.Concat(s.Cycles...)
		form := Form{Kind: SK, Ranks: ranksOf(slices.Concat(parts...))}
		form.Parts = make([]int, len(form.Ranks))
		for i, part := range parts {
			for _, a := range part {
				form.Parts[a] = i
			}
		}
		return form
	case ordering.BiArc:
		return Form{Kind: SStar, Ranks: ranksOf(s.Double[0]), CopyRanks: ranksOf(s.Double[1])}
	case ordering.General:
	}
	return Form{Kind: Support}
}

// Force returns the form of one system for the target h, or false if h lacks
// the ordering that it needs. The errors are those of [ordering.Find].
func Force(ctx context.Context, h *digraph.Digraph, kind Kind) (form Form, found bool, err error) {
	s, found, err := ordering.Find(ctx, h, kind.Needs())
	if !found {
		return Form{}, false, err
	}
	return FormOf(s), true, nil
}
