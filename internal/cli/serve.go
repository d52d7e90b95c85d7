package cli

import (
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"variorum/edition"
	"variorum/internal/build"
	"variorum/internal/review"
	"variorum/internal/server"
)

const defaultPort = 1313

func serveCommand(a *app) *cobra.Command {
	var port int
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Preview the site as you edit, and review the machine's readings",
		Long: "Build the site and serve it to this computer alone, with the review screen and the search API.\n" +
			"Saving a file rebuilds the site and reloads the browser.",
		Example: "  variorum serve\n  variorum serve --source ../jiangkui --port 8080",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if port < 0 || port > 65535 {
				return usagef("--port %d is not a port; give 1 to 65535, or 0 for any free one", port)
			}
			if _, err := os.Stat(filepath.Join(a.source, edition.ConfigFile)); err != nil {
				_, faults := edition.Load(a.source)
				return faults
			}
			listener, err := listen(port)
			if err != nil && !cmd.Flags().Changed("port") {
				listener, err = listen(0) // another edition is probably being served
			}
			if err != nil {
				return fmt.Errorf("%w; choose another port with --port", err)
			}
			defer func() { _ = listener.Close() }()
			s := server.Server{Builder: a.builder(), Built: a.announcer("http://" + listener.Addr().String())}
			return s.Serve(cmd.Context(), listener)
		},
	}
	cmd.Flags().IntVarP(&port, "port", "p", defaultPort, "the port to listen on; 0 takes any free one")
	return cmd
}

func listen(port int) (net.Listener, error) {
	return net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
}

// announcer reports each build, and the addresses after the first. Warnings that have not changed
// are not repeated.
func (a *app) announcer(address string) func(*build.Report, time.Duration, error) {
	first, warned := true, ""
	return func(report *build.Report, took time.Duration, err error) {
		if err != nil {
			a.say("%v\nThe site is as it was until this is mended.", err)
		} else {
			warnings := report.Faults.Error()
			if warnings != "" && warnings != warned {
				a.say("%s", warnings)
			}
			warned = warnings
			a.say("Built in %.2f s: %s written, %d removed.", took.Seconds(), count(report.Written, "file", "files"), report.Removed)
		}
		if first {
			a.print("The site:          %s/\nThe review screen: %[1]s%s", address, review.Path)
			a.say("Press Ctrl+C to stop.")
			first = false
		}
	}
}
