package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

func init() { register(newMotifsCommand) }

func newMotifsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "motifs INDEX --delta D",
		Short: "Count the patterns of three contacts",
		Long: `Count the triples of contacts on two or three vertices whose starts strictly
increase, with the last at most --delta after the first. Self-loops take no part,
and the index must be directed.

It prints the 6 × 6 table of Paranjape, Benson and Leskovec. With the first
contact a→b and c the third vertex:

                              1    2    3    4    5    6
  row: the second contact     c→b  b→c  c→a  a→c  b→a  a→b
  column: the third contact   a→b  b→a  a→c  c→a  b→c  c→b

` + whereHelp,
		Example: `  tgcsa motifs calls.tg --delta 1h
  tgcsa motifs calls.tg --delta 10m --during 2024-01 --where kind=voice
  tgcsa motifs calls.tg --delta 1h --per-vertex --format csv`,
	}
	newQuestion(cmd, request.Motifs).takeMemoryFlags(cmd)
	return cmd
}
