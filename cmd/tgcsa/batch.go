package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// maxBatchLine has room for two of the longest labels, fully escaped.
const maxBatchLine = 1 << 20

// eachBatchLine visits the lines of a batch but for blank ones and # comments.
// Idle says that the next line has not arrived yet.
func eachBatchLine(cmd *cobra.Command, path string, visit func(number int, line string, idle bool) error) error {
	source := cmd.InOrStdin()
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		source = f
	}
	// Windows shells save text with a byte-order mark, often as UTF-16.
	lines, idle := bufio.NewScanner(transform.NewReader(source, unicode.BOMOverride(encoding.Nop.NewDecoder()))), false
	lines.Buffer(nil, maxBatchLine)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		advance, line, err := bufio.ScanLines(data, atEOF)
		idle = advance == len(data)
		return advance, line, err
	})
	number := 1
	for ; lines.Scan(); number++ {
		if line := strings.TrimLeft(lines.Text(), " \t"); line != "" && line[0] != '#' {
			if err := cmp.Or(cmd.Context().Err(), visit(number, line, idle)); err != nil {
				return err
			}
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("%s line %d is longer than the limit of 1 MiB", path, number)
	}
	return lines.Err()
}

func runBatch(cmd *cobra.Command, graph queryable, path string, syntax request.TimeSyntax) error {
	out := bufio.NewWriter(cmd.OutOrStdout())
	var text []byte
	failures, firstFailure := 0, 0
	err := eachBatchLine(cmd, path, func(number int, line string, idle bool) error {
		asked, err := request.ParseLine(line, syntax)
		if err == nil {
			text, err = appendAnswer(cmd.Context(), text[:0], graph, &asked)
		}
		if err != nil {
			text = append(rowtext.AppendJSON(append(text[:0], `{"error":`...), []byte(err.Error())), '}')
			failures, firstFailure = failures+1, cmp.Or(firstFailure, number)
		}
		if _, err := out.Write(append(text, '\n')); err != nil || !idle {
			return err
		}
		// A program that waits for each answer before its next query gets it now.
		return out.Flush()
	})
	if err = cmp.Or(err, out.Flush()); err == nil && failures > 0 {
		err = fmt.Errorf("%s failed, the first on line %d", counted(failures, "query", "queries"), firstFailure)
	}
	return err
}

// appendAnswer appends a whole answer as one JSON value.
func appendAnswer(ctx context.Context, text []byte, graph queryable, asked *request.Request) ([]byte, error) {
	if asked.Count || asked.Op == request.Edge {
		size, err := graph.answer(ctx, asked, nil)
		if asked.Count {
			return strconv.AppendInt(text, size, 10), err
		}
		return strconv.AppendBool(text, size > 0), err
	}
	width, clock, separator := len(columnsOf(asked.Op)), graph.Clock(), ""
	appendTime := func(t int64) {
		if t == tgcsa.Forever {
			text = append(text, ",null"...)
		} else {
			text = append(clock.AppendFormat(append(text, `,"`...), t), '"')
		}
	}
	text = append(text, '[')
	_, err := graph.answer(ctx, asked, func(row *answerRow) error {
		text, separator = append(text, separator...), ","
		if width == 1 {
			text = rowtext.AppendJSON(text, row.source)
			return nil
		}
		text = rowtext.AppendJSON(append(rowtext.AppendJSON(append(text, '['), row.source), ','), row.target)
		if width == 4 {
			appendTime(row.start)
			appendTime(row.end)
		}
		text = append(text, ']')
		return nil
	})
	return append(text, ']'), err
}
