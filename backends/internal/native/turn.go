package native

import "context"

// A Turn is a lock for a library that cannot run twice at once. Waiting for it
// ends with the context.
type Turn chan struct{}

// NewTurn returns a turn that is free.
func NewTurn() Turn { return make(Turn, 1) }

// Take waits for the turn, and reports whether it came before the context ended.
func (t Turn) Take(ctx context.Context) bool {
	select {
	case t <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

// Release gives back a turn that was taken.
func (t Turn) Release() { <-t }
