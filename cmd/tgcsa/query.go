package main

import (
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/batch"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

func init() { register(newQueryCommand) }

func newQueryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "query INDEX QUERY",
		Short: "Answer a query, or a batch of them",
		Long: `Answer a query, sorted:

  edge U V          whether a contact of the edge matches
  out U, in V       the distinct targets of U, or sources of V
  snapshot          the distinct edges of matching contacts
  activated         the distinct edges with a contact that starts in the window
  deactivated       the distinct edges with a contact that ends in the window
  contacts [U [V]]  the matching contacts themselves, with their kept columns
  vertices          the distinct ends of matching contacts

A contact is active from its start up to, but not including, its end. It matches
--at T if it is active then, and --from A --to B if it is active at some time in
[A, B). With no time flag every contact matches.

` + whereHelp + `

--batch reads one query a line, in these same words, and prints one line of JSON
for each. A line may also be a total, series, reach, path or motifs.`,
		Example: `  tgcsa query calls.tg edge alice bob --at 2024-01-15T10:30:00Z
  tgcsa query calls.tg out "New York" --from 100 --to 200 --throughout
  tgcsa query calls.tg contacts alice --last 10 --format csv
  tgcsa query calls.tg vertices --during 2024-01 --where 'cost>5'
  tgcsa query calls.tg --at 5 -- out -7
  printf 'out alice --at 5\nsnapshot --count\n' | tgcsa query calls.tg --batch -`,
		ValidArgsFunction: completeQuery,
	}
	// Contacts has the flags of every query, and more.
	q := &query{question: newQuestion(cmd, request.Contacts)}
	cmd.Args, cmd.RunE = needStoredFile(1, -1), q.run
	cmd.Flags().StringVar(&q.batch, "batch", "", "answer the queries in this `FILE`; - is standard input")
	q.takeMemoryFlags(cmd)
	explainFlags(cmd, "memory", "with --batch: about the most memory for a total or motifs, a `SIZE` such as 2GiB")
	return cmd
}

type query struct {
	*question
	batch string
}

func (q *query) check(cmd *cobra.Command, words []string) error {
	if err := checkFormat(q.format, answerFormats); err != nil {
		return err
	}
	if q.batch == "" {
		return q.SetWords(request.Queries, words)
	}
	if len(words) > 0 || q.Asks() || cmd.Flags().Changed("format") && q.format != rowtext.JSON {
		return usagef("with --batch, each line holds its own query and flags, and the answers are JSON")
	}
	return nil
}

func (q *query) run(cmd *cobra.Command, args []string) error {
	if err := q.check(cmd, args[1:]); err != nil {
		return err
	}
	answer := q.print
	if q.batch != "" {
		answer = q.runBatch
	}
	return withStored(args[0], func(file storedFile, kind container.Kind) error {
		switch file := file.(type) {
		case indexFile:
			return answer(cmd, &request.Answerer{Index: file.Index})
		case liveFile:
			return answer(cmd, &request.LiveAnswerer{Graph: file.graph})
		}
		return fmt.Errorf("%s: a file of the kind %q answers no queries; \"tgcsa export\" lists what it holds", args[0], kind)
	})
}

func (q *query) runBatch(cmd *cobra.Command, file request.Responder) error {
	if index, ok := file.(*request.Answerer); ok {
		if err := q.memory.bound(cmd, index); err != nil {
			return err
		}
	}
	in, err := openBatch(cmd, q.batch)
	if err != nil {
		return err
	}
	defer in.Close()
	failures, err := batch.Batch{File: file, Syntax: q.When.TimeSyntax, In: in, Name: q.batch, Out: cmd.OutOrStdout()}.Run(cmd.Context())
	if err == nil && failures.Count > 0 {
		err = fmt.Errorf("%s failed, the first on line %d", counted(failures.Count, "query", "queries"), failures.FirstLine)
	}
	return err
}

func openBatch(cmd *cobra.Command, path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(cmd.InOrStdin()), nil
	}
	return os.Open(path)
}

func completeQuery(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var words []string
	for _, op := range request.Queries {
		if len(args) == 1 {
			words = append(words, string(op))
		}
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}
