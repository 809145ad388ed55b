//go:build unix && !linux

package dimacs

import "syscall"

// dieWithParent does nothing: only Linux is asked for it.
func dieWithParent(*syscall.SysProcAttr) {}
