//go:build !homlp_static && (amd64 || arm64) && ((linux && !android) || (darwin && !ios) || windows)

package library

import "github.com/ebitengine/purego"

// unsupported says why this build cannot load a library, and is empty if it can.
const unsupported = ""

func register(function any, address uintptr) { purego.RegisterFunc(function, address) }

// NewCallback returns a C pointer to a Go function, which must take and return
// only integers and pointers, and have one result. A process has room for few
// callbacks and never frees one, so make each once, and find its state through
// [Handles].
func NewCallback(function any) uintptr { return purego.NewCallback(function) }
