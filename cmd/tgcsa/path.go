package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/explore"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

func init() { register(newPathCommand) }

var stepColumns = []rowtext.Column{{Name: "source"}, {Name: "target"}, {Name: "leave", Kind: rowtext.Time}, {Name: "arrive", Kind: rowtext.Time}}

func newPathCommand() *cobra.Command {
	var rules explore.Journey
	var measure, format string
	cmd := &cobra.Command{
		Use:     "path INDEX U V",
		GroupID: groupAsk,
		Short:   "Find the best journey from one vertex to another",
		Long: "Print the source, target, departure and arrival of each step of the best journey\nfrom U to V.\n\n" + journeyHelp + `

  earliest  arrives first
  latest    leaves last
  fastest   takes the least time
  shortest  has the fewest steps

Ties go to the journey that arrives first, and then to the fewest steps.`,
		Example: `  tgcsa path calls.tg alice zoe --from 2024-01-16
  tgcsa path calls.tg alice zoe --best latest --to 2024-01-19T17:00:00Z
  tgcsa path flights.tg Oslo Rome --trips --best fastest`,
		Args: needStoredFile(3, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			best, err := journey.ParseBest(measure)
			if err != nil {
				return err
			}
			err = withTable(cmd, args[0], format, stepColumns, func(ix *tgcsa.Index, table *rowtext.Writer) error {
				options, optionsErr := rules.Options(ix.Clock())
				source, sourceErr := ix.Lookup(args[1])
				target, targetErr := ix.Lookup(args[2])
				if err := cmp.Or(optionsErr, sourceErr, targetErr); err != nil {
					return err
				}
				if source == target {
					notef(cmd, "The journey from %q to itself has no steps.", args[1])
				}
				steps, err := journey.Path(cmd.Context(), ix, source, target, best, options...)
				for i := 0; i < len(steps) && err == nil; i++ {
					err = writeStep(table, ix, steps[i])
				}
				return err
			})
			switch {
			case errors.Is(err, journey.ErrNoJourney):
				notef(cmd, "There is no journey from %q to %q.", args[1], args[2])
				return nil
			case errors.Is(err, journey.ErrNoLatest):
				return fmt.Errorf("%w; say with --to when it must arrive", err)
			}
			return err
		},
	}
	rules.Register(cmd.Flags())
	cmd.Flags().StringVar(&measure, "best", "earliest", "`MEASURE`: earliest, latest, fastest or shortest")
	completeWith(cmd, "best", "earliest", "latest", "fastest", "shortest")
	registerFormat(cmd, &format)
	return cmd
}

func writeStep(table *rowtext.Writer, ix *tgcsa.Index, step journey.Step) error {
	source, sourceErr := ix.Label(step.Source)
	target, targetErr := ix.Label(step.Target)
	if err := cmp.Or(sourceErr, targetErr); err != nil {
		return err
	}
	return table.Write(rowtext.String(source), rowtext.String(target), rowtext.Int(step.Leave), rowtext.Int(step.Arrive))
}
