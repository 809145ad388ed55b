//go:build !unix

package dimacs

import (
	"os"
	"os/exec"
)

// handOver returns the path by which the program reaches the file.
func handOver(file *os.File) (path string, discard func()) {
	return file.Name(), func() {
		_ = file.Close()
		_ = os.Remove(file.Name())
	}
}

// confine does nothing, for want of process groups.
func confine(*exec.Cmd) {}

func kill(process *os.Process) error { return process.Kill() }
