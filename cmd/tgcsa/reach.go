package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

func init() { register(newReachCommand) }

const journeyHelp = `A journey is a chain of contacts in which each step leaves no earlier than the
one before it arrived. A contact can be crossed at any tick at which it is active,
which takes one tick unless --hop or --trips says otherwise.`

func newReachCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "reach INDEX U",
		Short: "List whom a vertex can reach in time, and how soon",
		Long: "Print each vertex that a journey from U reaches, with its earliest arrival.\nWith --backward, print each vertex that reaches U, with its latest departure.\n\n" +
			journeyHelp + "\n\n" + whereHelp,
		Example: `  tgcsa reach calls.tg alice --from 2024-01-15T09:00:00Z --to 2024-01-15T12:00:00Z
  tgcsa reach calls.tg alice --hop 5m --format csv
  tgcsa reach flights.tg Oslo --trips --min-wait 45m --max-steps 2
  tgcsa reach calls.tg zoe --backward --to 2024-01-16 --where kind=voice`,
	}
	newJourneyQuestion(cmd, request.Reach)
	return cmd
}

func newJourneyQuestion(cmd *cobra.Command, op request.Op) *question {
	q := newQuestion(cmd, op)
	explainFlags(cmd, "from", "leave at or after this time", "to", "arrive at or before this time")
	return q
}
