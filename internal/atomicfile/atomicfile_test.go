//go:build unix

package atomicfile_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/homlp/homlp/internal/atomicfile"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func expect(t *testing.T, path, want string, files int) {
	t.Helper()
	if got, _ := os.ReadFile(path); string(got) != want {
		t.Errorf("the file holds %.40q, want %q", got, want)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != files {
		t.Errorf("the folder holds %v, want %d files", entries, files)
	}
}

func TestAFailureLeavesNoTrace(t *testing.T) {
	path, failure := filepath.Join(t.TempDir(), "answer"), errors.New("failure")
	half := writing(strings.Repeat("x", 1<<20), failure)
	must(t, atomicfile.Check(path))
	if err := atomicfile.Write(path, half); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "", 0)
	must(t, atomicfile.Write(path, writing("old", nil)))
	if err := atomicfile.Write(path, half); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old", 1)
}

func TestLinksAndModesAreKept(t *testing.T) {
	folder := t.TempDir()
	file, link := filepath.Join(folder, "file"), filepath.Join(folder, "link")
	must(t, os.Symlink("file", link))
	must(t, atomicfile.Write(link, writing("first", nil)))
	must(t, os.Chmod(file, 0o660))
	must(t, atomicfile.Write(link, writing("second", nil)))
	expect(t, file, "second", 2)
	info, err := os.Stat(file)
	if must(t, err); info.Mode() != 0o660 {
		t.Errorf("the mode is %v", info.Mode())
	}
	_, err = os.Readlink(link)
	must(t, err)
}

func TestAnOpenDescriptorIsNotReplaced(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log")
	log, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	must(t, err)
	defer log.Close()
	fmt.Fprint(log, "before ")
	must(t, atomicfile.Write(fmt.Sprintf("/dev/fd/%d", log.Fd()), writing("answer", nil)))
	fmt.Fprint(log, " after")
	expect(t, path, "before answer after", 1)
}

func TestErrorsNameThePath(t *testing.T) {
	folder := t.TempDir()
	loop, lost := filepath.Join(folder, "loop"), filepath.Join(folder, "no", "file")
	must(t, os.Symlink("loop", loop))
	for path, cause := range map[string]string{
		folder: "it is a folder", loop: "too many levels of symbolic links", lost: "no such file or directory",
	} {
		for _, err := range []error{atomicfile.Check(path), atomicfile.Write(path, writing("", nil))} {
			if want := "cannot write " + path + ": " + cause; err == nil || err.Error() != want {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
	if err := atomicfile.Check(lost); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
