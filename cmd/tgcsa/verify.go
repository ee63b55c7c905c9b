package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/store/container"
)

func init() { register(newVerifyCommand) }

func newVerifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "verify FILE",
		GroupID: groupInspect,
		Short:   "Check every byte of a file",
		Long: `Check every byte of a file against its checksums, and its structures against
each other. It prints "ok", or exits with status 1 and says what is wrong.`,
		Example: "  tgcsa verify calls.tg",
		Args:    needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withStored(args[0], func(file storedFile, _ container.Kind) error {
				err := file.verify()
				if err == nil {
					_, err = fmt.Fprintln(cmd.OutOrStdout(), "ok")
				}
				return err
			})
		},
	}
}
