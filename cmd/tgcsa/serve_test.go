//go:build unix

package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestServeUntilInterrupted(t *testing.T) {
	index := filepath.Join(t.TempDir(), "office.tg")
	require.NoError(t, exec.Command("tgcsa", "build", "../../testdata/office.csv", "-o", index).Run())
	serve := exec.CommandContext(t.Context(), "tgcsa", "serve", index, "--listen", "0")
	notices, err := serve.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, serve.Start())
	notice, err := bufio.NewReader(notices).ReadString('\n')
	require.NoError(t, err)
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(notice)
	require.NotEmpty(t, address, notice)

	response, err := http.Get(address + "api/edge?u=alice&v=bob")
	require.NoError(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	assert.JSONEq(t, `{"found":true}`, string(body))

	require.NoError(t, serve.Process.Signal(os.Interrupt))
	assert.NoError(t, serve.Wait(), "an interrupt is the ordinary way to stop")
}
