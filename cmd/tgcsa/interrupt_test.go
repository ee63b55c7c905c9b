//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/generate"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// These tests run the real command, which TestMain has put on the PATH.

const generatedContacts = 30_000

// builtFolder returns a folder with input.txt and, built from it, index.tg.
func builtFolder(t *testing.T) (input, index string) {
	dir := t.TempDir()
	input, index = filepath.Join(dir, "input.txt"), filepath.Join(dir, "index.tg")
	var text bytes.Buffer
	require.NoError(t, generate.WriteText(&text, generate.Graphs[0].Contacts(generatedContacts, 1)))
	require.NoError(t, os.WriteFile(input, text.Bytes(), 0o600))
	require.NoError(t, exec.Command("tgcsa", "build", input, "-o", index).Run())
	return input, index
}

func verifiedContacts(t *testing.T, index string) int64 {
	ix, err := tgcsa.Open(index)
	require.NoError(t, err)
	defer ix.Close()
	require.NoError(t, ix.Verify())
	return ix.Len()
}

func requireUntouched(t *testing.T, index string, before []byte) {
	after, err := os.ReadFile(index)
	require.NoError(t, err)
	require.True(t, bytes.Equal(before, after))
	entries, err := os.ReadDir(filepath.Dir(index))
	require.NoError(t, err)
	require.Len(t, entries, 2, "no temporary file may stay")
}

func TestAnInterruptWhileWaitingForInput(t *testing.T) {
	input, index := builtFolder(t)
	before, err := os.ReadFile(index)
	require.NoError(t, err)
	text, err := os.ReadFile(input)
	require.NoError(t, err)
	for _, args := range [][]string{{"build", "-", "-o", index, "--force", "--memory", "1KiB"}, {"append", index, "-"}} {
		cmd := exec.Command("tgcsa", args...)
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		pipe, err := cmd.StdinPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		// More than a pipe holds, so the command is reading once this returns.
		_, err = io.Copy(pipe, bytes.NewReader(text))
		require.NoError(t, err)

		second, err := exec.Command("tgcsa", "append", index, input).CombinedOutput()
		require.Error(t, err)
		require.Contains(t, string(second), "another writer")

		require.NoError(t, cmd.Process.Signal(syscall.SIGTERM))
		require.Error(t, cmd.Wait())
		require.Contains(t, stderr.String(), "interrupted")
		requireUntouched(t, index, before)
	}
}

func TestAFullDisk(t *testing.T) {
	input, index := builtFolder(t)
	before, err := os.ReadFile(index)
	require.NoError(t, err)
	// The limit, in blocks of 512 bytes, leaves room for the old file and a little more.
	limit := fmt.Sprintf(`ulimit -f %d; exec tgcsa "$@"`, len(before)/512+8)
	for _, args := range [][]string{{"build", input, input, "-o", index, "--force"}, {"append", index, input}} {
		output, err := exec.Command("sh", append([]string{"-c", limit, "sh"}, args...)...).CombinedOutput()
		require.Error(t, err)
		require.Contains(t, string(output), "cannot write "+index)
		requireUntouched(t, index, before)
	}
}

func TestAKillLeavesTheOldStateOrTheNew(t *testing.T) {
	input, index := builtFolder(t)
	began := time.Now()
	require.NoError(t, exec.Command("tgcsa", "append", index, input).Run())
	whole := time.Since(began)
	const tries = 12
	for try := range time.Duration(tries) {
		for _, args := range [][]string{{"append", index, input}, {"compact", index}} {
			before := verifiedContacts(t, index)
			cmd := exec.Command("tgcsa", args...)
			require.NoError(t, cmd.Start())
			time.Sleep(whole * (try + tries/2) / tries)
			_ = cmd.Process.Kill() // it may have finished
			added := int64(0)
			if args[0] == "append" {
				added = generatedContacts
			}
			if cmd.Wait() == nil {
				before += added
			}
			require.Contains(t, []int64{before, before + added}, verifiedContacts(t, index))
		}
	}
}
