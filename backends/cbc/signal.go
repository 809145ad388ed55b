package cbc

import (
	"sync"

	"github.com/homlp/homlp/backends/internal/library"
)

// sigaction has room for any system's struct sigaction, which is only copied.
type sigaction [32]uint64

type libc struct {
	Sigaction func(signal int32, action, old *sigaction) int32 `c:"sigaction"`
}

// loadLibc fails on Windows, where Go does not use C's signals.
var loadLibc = sync.OnceValues(func() (*libc, error) {
	return library.Load[libc](library.Spec{
		Linux: library.Places{Files: []string{"libc.so.6", "libc.so"}},
		MacOS: library.Places{Files: []string{"/usr/lib/libSystem.B.dylib"}},
	})
})

// keepInterruptHandler undoes what Clp does to Ctrl-C inside a search, until
// stop is called. Clp puts in a handler of its own for the first LP, and then
// puts Go's back without the flags that it needs: the next Ctrl-C would crash.
func keepInterruptHandler() (stop func()) {
	c, err := loadLibc()
	saved := new(sigaction)
	if err != nil || c.Sigaction(interrupt, nil, saved) != 0 {
		return func() {}
	}
	restore := func() { c.Sigaction(interrupt, saved, nil) }
	now := make(chan struct{})
	close(now)
	stopRepeating := repeat(now, restore)
	return func() {
		stopRepeating()
		restore()
	}
}

const interrupt = 2 // SIGINT
