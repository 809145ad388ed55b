package branch

import "context"

func (s *search) runHeuristics(ctx context.Context) {}
