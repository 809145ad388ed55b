//go:build !homlp_static && (amd64 || arm64) && ((linux && !android) || (darwin && !ios))

package library

import "github.com/ebitengine/purego"

// open keeps the library's symbols to itself, since solvers ship clashing
// copies of the same routines.
func open(file string) (uintptr, error) {
	return purego.Dlopen(file, purego.RTLD_NOW|purego.RTLD_LOCAL)
}

// symbol returns the address of a function, or 0.
func symbol(handle uintptr, name string) uintptr {
	address, _ := purego.Dlsym(handle, name)
	return address
}
