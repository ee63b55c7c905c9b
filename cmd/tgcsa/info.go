package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/store/container"
)

func init() { register(newInfoCommand) }

func newInfoCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "info FILE",
		GroupID: groupInspect,
		Short:   "Show what a file holds and where its bytes go",
		Example: "  tgcsa info calls.tg\n  tgcsa info calls.tg --json | jq .contacts",
		Args:    needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withStored(args[0], func(file storedFile, kind container.Kind) error {
				d, err := file.describe()
				if err != nil {
					return err
				}
				d.facts = append([]fact{{"kind", kind.String()}}, d.facts...)
				render := d.text
				if asJSON {
					render = d.json
				}
				text, err := render()
				if err == nil {
					_, err = cmd.OutOrStdout().Write(text)
				}
				return err
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	return cmd
}

func (d description) json() ([]byte, error) {
	object, parts := map[string]any{}, map[string]int64{}
	for _, f := range d.facts {
		object[f.name] = f.value
	}
	for _, part := range d.parts {
		parts[strings.ReplaceAll(part.Name, " ", "_")] = part.Bytes
	}
	object["parts"] = parts
	text, err := json.Marshal(object)
	return append(text, '\n'), err
}

func (d description) text() ([]byte, error) {
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, f := range d.facts {
		fmt.Fprintf(table, "%s\t%s\n", strings.ReplaceAll(f.name, "_", " "), printable(fmt.Sprint(f.value)))
	}
	total := int64(0)
	for _, part := range d.parts {
		total += part.Bytes
	}
	for _, part := range d.parts {
		fmt.Fprintf(table, "  %s\t%*d bytes %5.1f%%\n", part.Name, len(fmt.Sprint(total)), part.Bytes, 100*float64(part.Bytes)/float64(total))
	}
	err := table.Flush()
	return text.Bytes(), err
}
