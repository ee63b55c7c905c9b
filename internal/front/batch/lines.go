package batch

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxLine has room for two of the longest labels, fully escaped.
const maxLine = 1 << 20

// EachLine visits the lines of a batch, but for blank ones and # comments. Name
// is what errors call the input.
func EachLine(in io.Reader, name string, visit func(number int, line string) error) error {
	// Windows shells save text with a byte-order mark, often as UTF-16.
	decoded := transform.NewReader(bufio.NewReaderSize(in, 64<<10), unicode.BOMOverride(encoding.Nop.NewDecoder()))
	lines := bufio.NewScanner(decoded)
	lines.Buffer(nil, maxLine)
	number := 1
	for ; lines.Scan(); number++ {
		line := strings.TrimLeft(lines.Text(), " \t")
		if line == "" || line[0] == '#' {
			continue
		}
		if err := visit(number, line); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("%s line %d is longer than the limit of 1 MiB", name, number)
	}
	return lines.Err()
}
