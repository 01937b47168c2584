package golden

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/nano/nano/internal/dev/crosscheck"
)

// echoing prints as many lines of 1,000 bytes as the code of its first byte of input. Given a z, it never stops.
var echoing = `let var first := getchar()
    function lines() = for i := 1 to ord(first) do print("` + strings.Repeat("x", 999) + `\n")
in lines(); while first = "z" do lines() end`

const cannotWrite = "test.tig:1:1: runtime error: cannot write the output\n"

// TestNativeStreams gives native programs the streams that make a read or a write fail.
func TestNativeStreams(t *testing.T) {
	t.Parallel()
	for _, target := range []string{"mips-linux", "riscv32-linux", "x86_64-linux", "llvm"} {
		t.Run(target, func(t *testing.T) {
			t.Parallel()
			tools, dir := toolsOf(t, target), t.TempDir()
			program := crosscheck.Program{Name: "test.tig", Source: echoing}
			result, err := program.Compile(t.Context(), setting{Target: target, Opt: 2}.pipeline(t), nil)
			if err != nil {
				t.Fatal(err)
			}
			run, err := tools.Build(dir, result.Text())
			if err != nil {
				t.Fatal(err)
			}
			// start runs the program with SIGPIPE ignored, and gives a way to check how it ends.
			start := func(stdin io.Reader, stdout *os.File) (wantEnd func(status int, message string)) {
				ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
				var stderr bytes.Buffer
				cmd := exec.CommandContext(ctx, "sh", append([]string{"-c", `trap "" PIPE; exec "$@"`, "sh"}, run...)...)
				cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = dir, stdin, stdout, &stderr
				if err := errors.Join(cmd.Start(), stdout.Close()); err != nil {
					t.Fatal(err)
				}
				return func(status int, message string) {
					t.Helper()
					defer cancel()
					err := cmd.Wait()
					if cmd.ProcessState.ExitCode() != status || stderr.String() != message {
						t.Errorf("got %v and %q, want status %d and %q", err, stderr.String(), status, message)
					}
				}
			}

			full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
			if err != nil {
				t.Fatal(err)
			}
			start(strings.NewReader("\x01"), full)(120, cannotWrite)

			reader, writer := nonBlockingPipe(t, 1)
			_ = reader.Close()
			start(strings.NewReader("z"), writer)(120, cannotWrite)

			// The input comes late, and the output, which is more than a pipe holds, is taken late.
			stdin, feed := nonBlockingPipe(t, 0)
			reader, writer = nonBlockingPipe(t, 1)
			wantEnd := start(stdin, writer)
			time.Sleep(200 * time.Millisecond)
			if _, err := feed.WriteString("\xff"); err != nil {
				t.Fatal(err)
			}
			time.Sleep(200 * time.Millisecond)
			if got, err := io.ReadAll(reader); string(got) != strings.Repeat(strings.Repeat("x", 999)+"\n", 255) {
				t.Errorf("a non-blocking pipe got %d of 255000 bytes (%v)", len(got), err)
			}
			wantEnd(0, "")
		})
	}
}

// nonBlockingPipe makes one end of a pipe non-blocking, behind the back of package os, which would undo that for a child.
func nonBlockingPipe(t *testing.T, end int) (reader, writer *os.File) {
	var ends [2]int
	if err := syscall.Pipe2(ends[:], syscall.O_CLOEXEC); err != nil {
		t.Fatal(err)
	}
	reader, writer = os.NewFile(uintptr(ends[0]), "reader"), os.NewFile(uintptr(ends[1]), "writer")
	t.Cleanup(func() { _, _ = reader.Close(), writer.Close() })
	if err := syscall.SetNonblock(ends[end], true); err != nil {
		t.Fatal(err)
	}
	return reader, writer
}
