package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/homlp/homlp/minhom/graphio/internal/limit"
)

const (
	gzipMagic = "\x1f\x8b"
	// mostRead is the most that is read between two looks at the context.
	mostRead = 1 << 20
)

// Load reads all of r as text: it is [LoadBytes] and then [Decode].
func Load(ctx context.Context, name string, r io.Reader, encoding string, limits limit.Limits) (*Source, error) {
	data, err := LoadBytes(ctx, name, r, limits)
	if err != nil {
		return nil, err
	}
	return Decode(ctx, name, data, encoding)
}

// LoadBytes reads all of r, and unpacks it if it is gzip. It returns as soon as
// the context ends, even if r blocks.
func LoadBytes(ctx context.Context, name string, r io.Reader, limits limit.Limits) ([]byte, error) {
	data, err := Await(ctx, func() ([]byte, error) { return unpack(ctx, r, limits) })
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // the name is about to be added
	}
	if err != nil {
		return nil, &Error{File: name, Err: err}
	}
	return data, nil
}

// Await returns what work returns, or the context's error if that comes first.
// It is for a step that cannot be interrupted, which then finishes unheeded.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, none T
	if err := ctx.Err(); err != nil {
		return none, err
	}
	if ctx.Done() == nil {
		return work()
	}
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func unpack(ctx context.Context, r io.Reader, limits limit.Limits) ([]byte, error) {
	size := knownSize(r)
	if err := limits.CheckBytes(size); err != nil {
		return nil, err
	}
	packed := &meter{ctx: ctx, r: r, check: limits.CheckBytes}
	buffered := bufio.NewReader(packed)
	magic, err := buffered.Peek(len(gzipMagic))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(magic) != gzipMagic {
		return readAll(buffered, size)
	}
	unzipped, err := gzip.NewReader(buffered)
	if err != nil {
		return nil, gzipError(err)
	}
	// Each stretch is judged alone, so that a long sound start hides nothing.
	var packedBefore, unpackedBefore int64
	check := func(n int64) error {
		err := limits.CheckExpansion(packed.count-packedBefore, n-unpackedBefore)
		if n-unpackedBefore > limit.FreeBytes {
			packedBefore, unpackedBefore = packed.count, n
		}
		return cmp.Or(err, limits.CheckBytes(n))
	}
	data, err := readAll(&meter{ctx: ctx, r: unzipped, check: check}, 0)
	return data, gzipError(err)
}

func gzipError(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the gzip data is cut short")
	case err == nil, errors.Is(err, limit.ErrExceeded):
		return err
	}
	return fmt.Errorf("cannot unpack the gzip data: %w", err)
}

// knownSize returns how many bytes r is likely to hold, or 0.
func knownSize(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// readAll reads into one block where the size is right. Otherwise it joins the
// blocks at the end, so that a stream that is refused was never copied.
func readAll(r io.Reader, size int64) ([]byte, error) {
	var full [][]byte
	block := make([]byte, 0, size+bytes.MinRead)
	for {
		n, err := r.Read(block[len(block):cap(block)])
		block = block[:len(block)+n]
		switch {
		case err == io.EOF && full == nil:
			return block, nil
		case err == io.EOF:
			return bytes.Join(append(full, block), nil), nil
		case err != nil:
			return nil, err
		case len(block) == cap(block):
			full = append(full, block)
			block = make([]byte, 0, min(2*len(block), mostRead))
		}
	}
}

// A meter stops a reader when the context ends or too much has been read.
type meter struct {
	ctx   context.Context
	r     io.Reader
	check func(count int64) error
	count int64
}

func (m *meter) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.r.Read(p[:min(len(p), mostRead)])
	m.count += int64(n)
	if err := m.check(m.count); err != nil {
		return 0, err
	}
	return n, err
}
