package main

import (
	"fmt"
	"log"
	"net"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/front/server"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newServeCommand) }

func newServeCommand() *cobra.Command {
	var listen string
	var timeout time.Duration
	var memory memoryFlags
	defaults := request.Request{Op: request.Describe}
	cmd := &cobra.Command{
		Use:     "serve INDEX",
		GroupID: groupAsk,
		Short:   "Explore an index in the browser, or ask it over HTTP",
		Long: `Serve a page that draws the graph at any instant or window, and a read-only JSON
API for every question that the commands answer. The page needs no network. Appends
and deletions show up without a restart.

There is no password, so only this machine can connect unless --listen names
another address.`,
		Example: `  tgcsa serve calls.tg
  tgcsa serve calls.tg --listen 9000
  curl 'http://127.0.0.1:8080/api/out?u=alice&from=2024-01-15&to=2024-01-16'`,
		Args: needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if _, err := strconv.ParseUint(listen, 10, 16); err == nil {
				listen = "127.0.0.1:" + listen
			}
			if _, _, err := net.SplitHostPort(listen); err != nil {
				return usagef("--listen takes a port, or an address and a port such as 127.0.0.1:8080, not %q", listen)
			}
			if timeout <= 0 {
				return usagef("--timeout must be above zero")
			}
			var budget tgcsa.Options
			if err := memory.apply(cmd, &budget); err != nil {
				return err
			}
			web, err := server.Open(args[0], server.Options{
				Timeout: timeout, Log: log.New(cmd.ErrOrStderr(), "tgcsa: ", 0),
				Syntax: defaults.When.TimeSyntax, Memory: budget.Memory, TempDir: budget.TempDir,
			})
			if err != nil {
				return explainForeign(err)
			}
			defer web.Close()
			listener, err := net.Listen("tcp", listen)
			if err != nil {
				return fmt.Errorf("%w; choose another address with --listen", err)
			}
			gracePeriod.Store(int64(server.ShutdownGrace + 2*time.Second))
			notef(cmd, "Serving %s at http://%s/ (Ctrl-C stops)", args[0], listener.Addr())
			if !server.IsLoopback(listener) {
				notef(cmd, "Anybody who can reach that address can read the whole index.")
			}
			return web.Serve(cmd.Context(), listener)
		},
	}
	cmd.Flags().StringVar(&listen, "listen", "127.0.0.1:8080", "`ADDR` to listen on, or just a port for this machine; port 0 picks a free one")
	cmd.Flags().DurationVar(&timeout, "timeout", 30*time.Second, "the most `TIME` that one request may take")
	defaults.Register(cmd.Flags())
	memory.register(cmd)
	explainFlags(cmd,
		"memory", "about the most memory for the totals and motifs that run at once, a `SIZE` such as 2GiB (default: half of the machine's or container's)",
		"temp-dir", "`FOLDER` for what does not fit in memory (default: the system's)")
	return cmd
}
