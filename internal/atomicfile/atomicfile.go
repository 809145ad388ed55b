// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// mostLinks is the longest chain of symbolic links that is followed.
const mostLinks = 40

// Write gives the file at path what write produces. If anything fails, the
// file stays as it was, or absent.
//
// A symbolic link stays a link, and the file that it leads to is replaced,
// with its permissions kept. A device, a pipe or an open descriptor such as
// /dev/stdout cannot be replaced, so it is written directly.
func Write(path string, write func(io.Writer) error) error {
	place, err := locate(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	file, err := place.open()
	if err != nil {
		return cannotWrite(path, err)
	}
	if !place.stream {
		defer os.Remove(file.Name()) // finds nothing after the rename
	}
	defer file.Close()

	buffered := bufio.NewWriterSize(file, 1<<16)
	err = write(buffered)
	if flushErr := buffered.Flush(); flushErr != nil {
		return cannotWrite(path, flushErr)
	}
	if err != nil {
		return err
	}
	return cannotWrite(path, place.commit(file))
}

// Check returns the error that [Write] would meet before it wrote anything, so
// that a long computation need not end in it.
func Check(path string) error {
	place, err := locate(path)
	if err != nil || place.stream {
		return cannotWrite(path, err)
	}
	file, err := place.open()
	if err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

// A place is where a path leads.
type place struct {
	path     string
	stream   bool
	existing fs.FileInfo // nil for a new file
}

func locate(path string) (place, error) {
	for range mostLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return place{}, err
		}
		path = filepath.Join(folder, name)
		info, err := os.Lstat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return place{path: path}, nil
		case err != nil:
			return place{}, err
		case holdsDescriptors(folder):
			return place{path: path, stream: true}, nil
		case info.IsDir():
			return place{}, errors.New("it is a folder")
		case info.Mode()&fs.ModeSymlink == 0:
			return place{path: path, stream: !info.Mode().IsRegular(), existing: info}, nil
		}
		if path, err = os.Readlink(path); err != nil {
			return place{}, err
		}
		if !filepath.IsAbs(path) {
			path = folder + string(filepath.Separator) + path
		}
	}
	return place{}, errors.New("too many levels of symbolic links")
}

// holdsDescriptors reports whether the folder's entries stand for open files,
// which the shell may have opened for appending.
func holdsDescriptors(folder string) bool {
	return folder == "/dev/fd" || (strings.HasPrefix(folder, "/proc/") && filepath.Base(folder) == "fd")
}

// open returns the stream itself, or a temporary file beside the place.
func (p place) open() (*os.File, error) {
	if p.stream {
		return os.OpenFile(p.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	mode := fs.FileMode(0o666)
	if p.existing != nil {
		// A rename would replace even a file that its owner has protected.
		probe, err := os.OpenFile(p.path, os.O_WRONLY, 0)
		if err != nil {
			return nil, err
		}
		probe.Close()
		mode = p.existing.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(p.path), fmt.Sprintf(".homlp-%x.tmp", rand.Uint64()))
	return os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// commit closes what open returned, and moves it into place.
func (p place) commit(file *os.File) error {
	if p.stream {
		return file.Close()
	}
	if p.existing != nil {
		// This undoes the umask. Some file systems have no modes to set.
		_ = file.Chmod(p.existing.Mode().Perm())
	}
	if err := file.Sync(); err != nil {
		return err
	}
	if err := file.Close(); err != nil {
		return err
	}
	return os.Rename(file.Name(), p.path)
}

// cannotWrite names the path that the user gave, and not the temporary file.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
