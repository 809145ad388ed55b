//go:build !homlp_static && (amd64 || arm64)

package library

import (
	"path/filepath"

	"golang.org/x/sys/windows"
)

// open seeks the libraries that a library needs beside it, where it is given
// by its path.
func open(file string) (uintptr, error) {
	var flags uintptr
	if filepath.IsAbs(file) {
		flags = windows.LOAD_WITH_ALTERED_SEARCH_PATH
	}
	handle, err := windows.LoadLibraryEx(file, 0, flags)
	return uintptr(handle), err
}

// symbol returns the address of a function, or 0.
func symbol(handle uintptr, name string) uintptr {
	address, _ := windows.GetProcAddress(windows.Handle(handle), name)
	return address
}
