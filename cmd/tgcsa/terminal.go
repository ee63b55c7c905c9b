package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// notef prints a line to standard error.
func notef(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintln(cmd.ErrOrStderr(), printable(fmt.Sprintf(format, args...)))
}

// printable spells out the control characters that a file name or label may hold.
func printable(text string) string {
	var line strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == '\n' || r == '\t' || !unicode.IsControl(r) && (r != utf8.RuneError || size > 1) {
			line.WriteString(text[:size])
		} else {
			line.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return line.String()
}

// counted is a number with its noun, such as "1,024 contacts".
func counted[T int | int64](n T, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return humanize.Comma(int64(n)) + " " + many
}

// newTable aligns tab-ended cells to the right. Flush it.
func newTable(out io.Writer) *tabwriter.Writer {
	return tabwriter.NewWriter(out, 0, 0, 2, ' ', tabwriter.AlignRight)
}

// progress draws one bar at a time on standard error, if that is a terminal.
type progress struct {
	out   io.Writer // nil to stay silent
	stage string
	bar   *progressbar.ProgressBar
}

func newProgress(cmd *cobra.Command) *progress {
	if f, ok := cmd.ErrOrStderr().(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		return &progress{out: f}
	}
	return &progress{}
}

// of returns a callback that shows a stage's progress. A total that is not positive is unknown.
func (p *progress) of(stage string) func(done, total int64) {
	return func(done, total int64) {
		if p.out == nil {
			return
		}
		if p.stage != stage {
			p.clear()
			if total <= 0 {
				total = -1
			}
			p.stage, p.bar = stage, progressbar.NewOptions64(total, progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(stage),
				progressbar.OptionThrottle(80*time.Millisecond), progressbar.OptionSetRenderBlankState(true), progressbar.OptionClearOnFinish(),
				progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetPredictTime(true))
		}
		// A bar that cannot be drawn is no reason to stop.
		_ = p.bar.Set64(done)
	}
}

// whileUnfinished is like of, for work that prints its answer as soon as it is done.
func (p *progress) whileUnfinished(stage string) func(done, total int64) {
	show := p.of(stage)
	return func(done, total int64) {
		if done < total {
			show(done, total)
		} else {
			p.clear()
		}
	}
}

// clear takes the bar off the screen. Call it before printing anything.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.stage, p.bar = "", nil
	}
}
