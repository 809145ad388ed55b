//go:build homlp_static || !(amd64 || arm64) || !((linux && !android) || (darwin && !ios) || windows)

package library

import "errors"

// unsupported says why this build cannot load a library, and is empty if it can.
const unsupported = "this program was built with the tag homlp_static, or for a platform without run-time loading"

func open(string) (uintptr, error) { return 0, errors.ErrUnsupported }

func symbol(uintptr, string) uintptr { return 0 }

func register(any, uintptr) {}

// NewCallback returns the null pointer, as there is no library to call it.
func NewCallback(any) uintptr { return 0 }
