package edgelist

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

// Report says how the input was read. Its texts are for people.
type Report struct {
	Files   []FileReport
	Times   string           // what the times were taken for; empty if none was read
	Rows    int64            // rows handed out
	Closed  int64            // of those, the removals that closed a contact of the index
	Skipped map[string]int64 // bad rows by cause
	Notes   []string         // about the input as a whole
}

// FileReport says how one file was read.
type FileReport struct {
	Name    string
	Format  string   // such as "gzip, comma-separated, no header"
	Columns []string // such as "source = column 1"
	Ignored []string // the other columns
	Notes   []string // whatever else was decided on the user's behalf

	mayKeep bool
}

func (f FileReport) reading() string {
	text := fmt.Sprintf(" (%s)", f.Format)
	if len(f.Columns) > 0 {
		text += ": " + strings.Join(f.Columns, ", ")
	}
	if len(f.Ignored) > 0 {
		text += "\n  ignored: " + strings.Join(f.Ignored, ", ")
		if f.mayKeep {
			text += " (--keep stores columns with the contacts)"
		}
	}
	for _, note := range f.Notes {
		text += "\n  note: " + note
	}
	return text
}

// String gives the report as lines that are safe to print on a terminal.
// Neighbouring files that were read alike share their lines.
func (r Report) String() string {
	var text strings.Builder
	for files := r.Files; len(files) > 0; {
		reading, alike := files[0].reading(), 1
		for alike < len(files) && files[alike].reading() == reading {
			alike++
		}
		name := rowtext.Terminal(files[0].Name)
		if alike > 1 {
			name += fmt.Sprintf(" and %d more", alike-1)
		}
		fmt.Fprintf(&text, "read %s%s\n", name, reading)
		files = files[alike:]
	}
	if r.Times != "" {
		fmt.Fprintf(&text, "times: %s\n", r.Times)
	}
	for _, note := range r.Notes {
		fmt.Fprintf(&text, "note: %s\n", note)
	}
	for _, cause := range slices.Sorted(maps.Keys(r.Skipped)) {
		fmt.Fprintf(&text, "skipped %s: %s\n", counted(r.Skipped[cause], "bad row"), cause)
	}
	return text.String()
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
