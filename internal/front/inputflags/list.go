package inputflags

import (
	"encoding/csv"
	"errors"
	"strings"
)

// list is a flag of words with commas between, which may be given again. Unlike
// pflag's, it prints as it is read, so that it can be passed on to a worker.
type list []string

func (l *list) Set(text string) error {
	words, err := csv.NewReader(strings.NewReader(text)).Read()
	if err != nil {
		return errors.New("give words with commas between, and double quotes around one that holds a comma")
	}
	*l = append(*l, words...)
	return nil
}

func (l *list) String() string {
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll([][]string{*l}) // a Builder does not fail
	return strings.TrimSuffix(text.String(), "\n")
}

func (l *list) Type() string { return "list" }
