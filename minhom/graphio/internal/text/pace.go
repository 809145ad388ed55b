package text

import "context"

// A Pace lets a hot loop look at its context once in many steps.
type Pace struct{ steps uint32 }

// Step returns the context's error on every 4,096th call, and otherwise nil.
func (p *Pace) Step(ctx context.Context) error {
	if p.steps++; p.steps%4096 != 0 {
		return nil
	}
	return ctx.Err()
}
