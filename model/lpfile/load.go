package lpfile

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	defaultMaxBytes = 2 << 30
	// Past freeBytes, a file may by default expand mostExpansion times.
	freeBytes     = 64 << 20
	mostExpansion = 200
)

// load returns all of r as text, or the context's error if that comes first.
func load(ctx context.Context, r io.Reader, maxBytes int64) (string, error) {
	var text string
	done := make(chan error, 1)
	go func() {
		var err error
		text, err = unpack(ctx, r, maxBytes)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case err := <-done:
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err // the name is about to be added
		}
		if errors.Is(err, io.ErrUnexpectedEOF) {
			err = errors.New("the data is cut short")
		}
		return text, err
	}
}

func unpack(ctx context.Context, r io.Reader, maxBytes int64) (string, error) {
	packed := &meter{r: r, check: func(int64) error { return ctx.Err() }}
	buffered := bufio.NewReader(packed)
	if r = buffered; peek(buffered) == "\x1f\x8b" {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return "", err
		}
	}
	r = decoded(&meter{r: r, check: func(size int64) error { return checkSize(packed.count, size, maxBytes) }})

	// Blocks are joined at the end, so that a file that is refused was never copied.
	var blocks []string
	for buffer := make([]byte, 1<<15); ctx.Err() == nil; {
		n, err := r.Read(buffer)
		blocks = append(blocks, string(buffer[:n]))
		if errors.Is(err, io.EOF) {
			return tidied(strings.Join(blocks, "")), nil
		} else if err != nil {
			return "", err
		}
	}
	return "", ctx.Err()
}

func checkSize(packed, size, maxBytes int64) error {
	maxBytes = cmp.Or(maxBytes, defaultMaxBytes)
	if maxBytes == defaultMaxBytes && size > freeBytes && size/mostExpansion > packed {
		return fmt.Errorf("the compressed data is over the limit of %d times its size; if the file is sound, allow its full size with --max-bytes", mostExpansion)
	}
	if size > maxBytes {
		return fmt.Errorf("over the limit of %d bytes; if the file is sound, raise the limit with --max-bytes", maxBytes)
	}
	return nil
}

// A meter counts the bytes that pass, and stops them once check objects. Its
// first error is its answer from then on, so peeking loses none.
type meter struct {
	r     io.Reader
	check func(count int64) error
	count int64
	err   error
}

func (m *meter) Read(p []byte) (n int, err error) {
	if m.err == nil {
		n, m.err = m.r.Read(p)
		m.count += int64(n)
		if err := m.check(m.count); err != nil {
			m.err = err
		}
	}
	return n, m.err
}

// peek returns the first two bytes, or what there is of them.
func peek(r *bufio.Reader) string {
	start, _ := r.Peek(2)
	return string(start)
}

// decoded turns UTF-16 into UTF-8. Each format starts with an ASCII character,
// so a NUL byte shows UTF-16 as surely as a byte-order mark does.
func decoded(r io.Reader) io.Reader {
	buffered := bufio.NewReader(r)
	order := unicode.LittleEndian
	switch start := peek(buffered); {
	case start == "\xfe\xff" || strings.HasPrefix(start, "\x00"):
		order = unicode.BigEndian
	case start != "\xff\xfe" && !strings.HasSuffix(start, "\x00"):
		return buffered
	}
	return transform.NewReader(buffered, unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder())
}

// tidied drops byte-order marks and the end-of-file mark of DOS, and turns the
// line ends of classic Mac OS into ours.
func tidied(text string) string {
	text = strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a")
	if !strings.Contains(strings.TrimSpace(text), "\n") {
		return strings.ReplaceAll(text, "\r", "\n")
	}
	return text
}
