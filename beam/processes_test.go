//go:build unix

package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/container/tools"
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/artifact"
	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/grpcx"
	"github.com/stretchr/testify/require"
)

// The test program plays each of the other processes, as this variable says.
const roleVariable = "TGCSA_TEST_ROLE"

func TestMain(m *testing.M) {
	var err error
	switch os.Getenv(roleVariable) {
	case "command":
		main()
	case "prism":
		err = playPrism()
	case "boot":
		err = playBoot()
	default:
		err = runTests(m)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// runTests keeps every client, in this process and its children, on loopback.
func runTests(m *testing.M) error {
	var strays atomic.Int64
	outside := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/token" && !r.URL.IsAbs() {
			fmt.Fprint(w, `{"access_token":"test","token_type":"Bearer","expires_in":3600}`)
			return
		}
		strays.Add(1)
		fmt.Fprintln(os.Stderr, "a stray request:", r.Method, r.Host, r.URL.Path)
		w.WriteHeader(http.StatusForbidden)
	}))
	defer outside.Close()
	account, remove, err := dummyGoogleAccount(outside.URL + "/token")
	if err != nil {
		return err
	}
	defer remove()
	for name, value := range map[string]string{
		"HTTP_PROXY": outside.URL, "HTTPS_PROXY": outside.URL, "NO_PROXY": "localhost", "OTEL_SDK_DISABLED": "true",

		"AWS_ENDPOINT_URL_S3": cmp.Or(os.Getenv(s3Variable), outside.URL), "AWS_REGION": "us-east-1", "AWS_EC2_METADATA_DISABLED": "true",
		"AWS_ACCESS_KEY_ID": "test", "AWS_SECRET_ACCESS_KEY": "test", "AWS_SESSION_TOKEN": "", "AWS_PROFILE": "",
		"AWS_CONFIG_FILE": os.DevNull, "AWS_SHARED_CREDENTIALS_FILE": os.DevNull,

		"STORAGE_EMULATOR_HOST": cmp.Or(os.Getenv(gcsVariable), outside.URL), "GOOGLE_APPLICATION_CREDENTIALS": account,
		"GOOGLE_CLOUD_UNIVERSE_DOMAIN": "googleapis.com", "GCE_METADATA_HOST": outside.Listener.Addr().String(),
	} {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	flag.Parse()
	beam.Init()
	if m.Run() != 0 || strays.Load() > 0 {
		return errors.New("the tests failed, or a request strayed")
	}
	return nil
}

func dummyGoogleAccount(tokenURL string) (path string, remove func(), err error) {
	key, err := rsa.GenerateKey(rand.Reader, 1024)
	if err != nil {
		return "", nil, err
	}
	file, err := os.CreateTemp("", "tgcsa-test-account")
	if err != nil {
		return "", nil, err
	}
	err = json.NewEncoder(file).Encode(map[string]string{
		"type": "service_account", "client_email": "test@example.invalid", "token_uri": tokenURL,
		"private_key": string(pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})),
	})
	return file.Name(), func() { os.Remove(file.Name()) }, errors.Join(err, file.Close())
}

// playPrism serves jobs on the port in its argument, until its input ends.
func playPrism() error {
	port, err := strconv.Atoi(os.Args[1])
	if err != nil {
		return err
	}
	if _, err := prism.CreateJobServer(context.Background(), prism.Options{Port: port}); err != nil {
		return err
	}
	_, err = io.Copy(io.Discard, os.Stdin)
	return err
}

// playBoot does what Beam's container does: it fetches the program that the job
// staged, and runs that as a worker.
func playBoot() error {
	given := map[string]string{}
	for _, argument := range os.Args[1:] {
		name, value, _ := strings.Cut(strings.TrimLeft(argument, "-"), "=")
		given[name] = strings.Trim(value, "'")
	}
	ctx := grpcx.WriteWorkerID(context.Background(), given["id"])
	info, err := tools.ProvisionInfo(ctx, given["provision_endpoint"])
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "staged")
	if err != nil {
		return err
	}
	staged, err := artifact.Materialize(ctx, info.GetArtifactEndpoint().GetUrl(), info.GetDependencies(), info.GetRetrievalToken(), dir)
	if err != nil {
		return err
	}
	name, _ := artifact.MustExtractFilePayload(staged[0])
	program := filepath.Join(dir, name)
	options, err := tools.ProtoToJSON(info.GetPipelineOptions())
	if err := errors.Join(err, os.Chmod(program, 0o700)); err != nil {
		return err
	}
	if err := os.Setenv(roleVariable, "command"); err != nil {
		return err
	}
	return syscall.Exec(program, []string{
		program, "--worker=true", "--id=" + given["id"], "--options=" + options,
		"--logging_endpoint=" + info.GetLoggingEndpoint().GetUrl(), "--control_endpoint=" + info.GetControlEndpoint().GetUrl(),
	}, os.Environ())
}

func self(t *testing.T) string {
	path, err := os.Executable()
	require.NoError(t, err)
	return path
}

// startPrism returns the flags that send a job to a Prism in a process of its own.
func startPrism(t *testing.T) (flags []string, jobs jobpb.JobServiceClient) {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	require.NoError(t, free.Close())
	var log bytes.Buffer
	process := exec.Command(self(t), strconv.Itoa(free.Addr().(*net.TCPAddr).Port))
	process.Env, process.Stderr, process.WaitDelay = append(os.Environ(), roleVariable+"=prism"), &log, time.Second
	input, err := process.StdinPipe()
	require.NoError(t, err)
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	require.NoError(t, process.Start())
	t.Cleanup(func() {
		_ = syscall.Kill(-process.Process.Pid, syscall.SIGKILL) // its workers too
		input.Close()
		_ = process.Wait()
		if t.Failed() {
			t.Log(log.String())
		}
	})
	connection, err := grpcx.Dial(t.Context(), free.Addr().String(), time.Minute)
	require.NoError(t, err)
	t.Cleanup(func() { connection.Close() })
	return append(processWorkers(t), "--runner", "universal", "--endpoint", free.Addr().String()), jobpb.NewJobServiceClient(connection)
}

// processWorkers returns the flags that give a job workers in processes of their own.
func processWorkers(t *testing.T) []string {
	// Not t.TempDir, which fails the test if a worker that is still starting writes there.
	dir, err := os.MkdirTemp("", "tgcsa-workers")
	require.NoError(t, err)
	t.Cleanup(func() { os.RemoveAll(dir) })
	environment := map[string]string{roleVariable: "boot", "TMPDIR": dir}
	for _, variable := range os.Environ() { // a job server that was started elsewhere lacks these
		name, value, _ := strings.Cut(variable, "=")
		if isolating.MatchString(name) {
			environment[name] = value
		}
	}
	config, err := json.Marshal(map[string]any{"command": self(t), "env": environment})
	require.NoError(t, err)
	return []string{"--environment_type", "process", "--environment_config", string(config)}
}

var isolating = regexp.MustCompile(`^(AWS_(ENDPOINT_URL_S3|REGION|EC2_METADATA_DISABLED|ACCESS_KEY_ID|SECRET_ACCESS_KEY|.*_FILE)|` +
	`GOOGLE_(APPLICATION_CREDENTIALS|CLOUD_UNIVERSE_DOMAIN)|GCE_METADATA_HOST|STORAGE_EMULATOR_HOST|OTEL_SDK_DISABLED|(HTTPS?|NO)_PROXY)$`)

// command is a run of tgcsa-beam in an empty folder, with no Go compiler in reach.
type command struct {
	t       *testing.T
	process *exec.Cmd
	lines   *bufio.Reader
	said    string
}

func startCommand(t *testing.T, arguments ...string) *command {
	c := &command{t: t, process: exec.CommandContext(t.Context(), self(t), arguments...)}
	c.process.Dir, c.process.Env = t.TempDir(), append(os.Environ(), roleVariable+"=command", "PATH=")
	messages, err := c.process.StderrPipe()
	require.NoError(t, err)
	c.lines = bufio.NewReader(messages)
	require.NoError(t, c.process.Start())
	return c
}

// await returns the next line that starts with the given words.
func (c *command) await(words string) string {
	for {
		line, err := c.lines.ReadString('\n')
		c.said += line
		if strings.HasPrefix(line, words) {
			return line
		}
		require.NoError(c.t, err, "no %q in:\n%s", words, c.said)
	}
}

// end checks the exit status, and returns all that the command said.
func (c *command) end(status int) string {
	rest, _ := io.ReadAll(c.lines)
	_ = c.process.Wait()
	c.said += string(rest)
	require.Equal(c.t, status, c.process.ProcessState.ExitCode(), c.said)
	return c.said
}
