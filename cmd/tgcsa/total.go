package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

func init() { register(newTotalCommand) }

func newTotalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "total INDEX",
		Short: "Count and sum contacts, by vertex, value or time",
		Long: `Print a row for each group that has a matching contact: its keys, then its
measures. Rows are in the order of their keys. With no key there is one row.

  --by source, target, or a kept column
  --by vertex    a contact counts for each of its ends, and a self-loop once
  --step         the window's start is the first key, and a contact counts in
                 each window that it overlaps

  --of contacts  how many (the default)
  --of edges     how many distinct edges
  --of duration  the time that the contacts last inside the window
  --of sum:COLUMN, mean:COLUMN, min:COLUMN or max:COLUMN

` + whereHelp,
		Example: `  tgcsa total calls.tg --by target --of contacts,sum:cost --where source=alice --during 2024-03 --top 5
  tgcsa total calls.tg --step day --by kind --format csv
  tgcsa total calls.tg --of edges,duration --where 'duration>=15m'`,
	}
	newQuestion(cmd, request.Total).takeMemoryFlags(cmd)
	explainFlags(cmd, "memory", "refuse a total whose groups need more than this `SIZE`, such as 2GiB (default: half of the machine's or container's memory)")
	cmd.Flags().Lookup("temp-dir").Hidden = true // a total needs none, but a script may pass it to every command
	return cmd
}
