package library

import (
	"sync"
	"sync/atomic"
)

// Handles stands numbers in for Go values, so that C can keep one and hand it
// to a callback. The zero value is ready to use, from many goroutines.
type Handles[T any] struct {
	last   atomic.Uintptr
	values sync.Map
}

// Add returns a new handle for the value, which is never 0.
func (h *Handles[T]) Add(value T) uintptr {
	handle := h.last.Add(1)
	h.values.Store(handle, value)
	return handle
}

// Get returns the value of a handle that has not been removed.
func (h *Handles[T]) Get(handle uintptr) T {
	value, _ := h.values.Load(handle)
	return value.(T)
}

// Remove forgets a handle.
func (h *Handles[T]) Remove(handle uintptr) { h.values.Delete(handle) }
