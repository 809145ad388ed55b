package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/homlp/homlp/minhom"
)

// redraw is the time between two drawings of the progress line. A solve that
// takes less never shows one.
const redraw = 200 * time.Millisecond

// A progressLine keeps one line of a terminal up to date. A nil one does nothing.
type progressLine struct {
	terminal *os.File
	latest   atomic.Pointer[minhom.Progress]
	done     chan struct{}
	drawing  sync.WaitGroup
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// showProgress starts a progress line if w is a terminal.
func showProgress(w io.Writer) *progressLine {
	terminal, ok := w.(*os.File)
	if !ok || !isTerminal(terminal) {
		return nil
	}
	p := &progressLine{terminal: terminal, done: make(chan struct{})}
	p.latest.Store(&minhom.Progress{Cost: math.Inf(1), LowerBound: math.Inf(-1), Gap: math.Inf(1)})
	p.drawing.Go(p.draw)
	return p
}

func (p *progressLine) callback() func(minhom.Progress) {
	if p == nil {
		return nil
	}
	return func(progress minhom.Progress) { p.latest.Store(&progress) }
}

// stop returns once the line is erased.
func (p *progressLine) stop() {
	if p != nil {
		close(p.done)
		p.drawing.Wait()
	}
}

// draw uses no escape sequences, so any terminal will do.
func (p *progressLine) draw() {
	ticker := time.NewTicker(redraw)
	defer ticker.Stop()
	for drawn := 0; ; {
		select {
		case <-ticker.C:
			line := fmt.Sprintf("%-*s", drawn, progressText(*p.latest.Load(), time.Since(started)))
			if width, _, err := term.GetSize(int(p.terminal.Fd())); err == nil && width > 0 {
				line = line[:min(len(line), width-1)] // a line that wraps cannot be redrawn
			}
			fmt.Fprint(p.terminal, "\r", line)
			drawn = len(line)
		case <-p.done:
			if drawn > 0 {
				fmt.Fprintf(p.terminal, "\r%*s\r", drawn, "")
			}
			return
		}
	}
}

func progressText(p minhom.Progress, elapsed time.Duration) string {
	known := func(x float64, text string) string {
		if math.IsInf(x, 0) {
			return "-"
		}
		return text
	}
	short := func(x float64) string { return known(x, strconv.FormatFloat(x+0, 'g', 12, 64)) }
	return fmt.Sprintf("cost %s  bound %s  gap %s  time %.1fs",
		short(p.Cost), short(p.LowerBound), known(p.Gap, percent(p.Gap)), elapsed.Seconds())
}
