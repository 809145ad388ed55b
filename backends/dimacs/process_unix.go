//go:build unix

package dimacs

import (
	"os"
	"os/exec"
	"syscall"
)

// handOver returns the path by which the program reaches the file, which is
// also its standard input. The file loses its name at once, so that not even a
// crash of this process leaves it behind.
func handOver(file *os.File) (path string, discard func()) {
	_ = os.Remove(file.Name())
	return "/dev/stdin", func() { _ = file.Close() }
}

// confine puts the program in a process group of its own, since it may be a
// script that starts the real solver.
func confine(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(command.SysProcAttr)
}

func kill(process *os.Process) error { return syscall.Kill(-process.Pid, syscall.SIGKILL) }
