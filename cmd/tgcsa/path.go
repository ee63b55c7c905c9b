package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

func init() { register(newPathCommand) }

func newPathCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "path INDEX U V",
		Short: "Find the best journey from one vertex to another",
		Long: "Print the source, target, departure and arrival of each step of the best journey\nfrom U to V.\n\n" + journeyHelp + `

  earliest  arrives first
  latest    leaves last
  fastest   takes the least time
  shortest  has the fewest steps

Ties go to the journey that arrives first, and then to the fewest steps.

` + whereHelp,
		Example: `  tgcsa path calls.tg alice zoe --from 2024-01-16
  tgcsa path calls.tg alice zoe --best latest --to 2024-01-19T17:00:00Z
  tgcsa path flights.tg Oslo Rome --trips --best fastest`,
	}
	q := newJourneyQuestion(cmd, request.Path)
	completeWith(cmd, "best", "earliest", "latest", "fastest", "shortest")
	cmd.PostRun = func(cmd *cobra.Command, args []string) {
		switch {
		case args[1] == args[2]:
			notef(cmd, "The journey from %q to itself has no steps.", args[1])
		case q.total == 0:
			notef(cmd, "There is no journey from %q to %q.", args[1], args[2])
		}
	}
	return cmd
}
