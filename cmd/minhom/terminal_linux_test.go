package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/homlp/homlp/minhom"
)

// openTerminal returns the two ends of a new pseudo-terminal.
func openTerminal(t *testing.T) (screen, terminal *os.File) {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		t.Skip(err)
	}
	t.Cleanup(func() { screen.Close() })
	if err := unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0); err != nil {
		t.Fatal(err)
	}
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	if err != nil {
		t.Fatal(err)
	}
	if terminal, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0); err != nil {
		t.Fatal(err)
	}
	return screen, terminal
}

var fullProgress = regexp.MustCompile(`^cost \d+  bound [\d.]+  gap [\d.]+%  time [\d.]+s`)

func TestProgressShowsAndASignalReportsTheBestSoFar(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		screen, terminal := openTerminal(t)
		var stdout strings.Builder
		cmd := exec.CommandContext(t.Context(), "minhom", "solve", "--input=-", "--problem=vertex-cover", "--json", "--time-limit=1m")
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(string(hardGraph())), &stdout, terminal
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		terminal.Close()
		lines := bufio.NewReader(screen)
		for line := ""; !fullProgress.MatchString(line); {
			var err error
			if line, err = lines.ReadString('\r'); err != nil {
				t.Fatalf("no progress was shown: %v", err)
			}
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		rest, _ := io.ReadAll(lines) // a terminal ends with an error
		if err := cmd.Wait(); err != nil {
			t.Fatalf("%v: %v", signal, err)
		}
		if !strings.HasSuffix(string(rest), "        \r") {
			t.Errorf("%v: the line was not erased: %q", signal, rest)
		}
		var answer struct{ Status minhom.Status }
		if err := json.Unmarshal([]byte(stdout.String()), &answer); err != nil || answer.Status != minhom.Feasible {
			t.Errorf("%v: the status is %q, and the error %v", signal, answer.Status, err)
		}
	}
}
