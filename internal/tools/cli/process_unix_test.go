//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// folder makes a folder of files, given as name and text by turns.
func folder(t *testing.T, files ...string) string {
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, files[i]), []byte(files[i+1]), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func shell(t *testing.T, dir, script string) *exec.Cmd {
	command := exec.CommandContext(t.Context(), "sh", "-c", script)
	command.Dir = dir
	return command
}

func wantOnly(t *testing.T, dir string, files int) {
	t.Helper()
	if old, _ := os.ReadFile(filepath.Join(dir, "a.s")); string(old) != "old" {
		t.Errorf("the earlier output became %.40q", old)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != files {
		t.Errorf("the folder holds %v", entries)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func TestAFullDiskLeavesTheEarlierOutput(t *testing.T) {
	t.Parallel()
	dir := folder(t, "a.tig", "printi(1)", "a.s", "old")
	command := shell(t, dir, "ulimit -f 1 && exec nano a.tig -o a.s")
	if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != statusUsage || !bytes.Contains(output, []byte("cannot write a.s")) {
		t.Errorf("%v: %s", command.ProcessState, output)
	}
	wantOnly(t, dir, 2)
}

func TestAClosedPipeEndsAProgramQuietly(t *testing.T) {
	t.Parallel()
	command := shell(t, folder(t, "a.tig", `while 1 do print("y\n")`), "exec nano run a.tig")
	var stderr bytes.Buffer
	command.Stderr = &stderr
	pipe, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(pipe).ReadString('\n')
	_ = pipe.Close()
	if err := command.Wait(); line != "y\n" || err == nil || stderr.Len() > 0 {
		t.Errorf("read %q, then %v: %s", line, err, &stderr)
	}
}

func TestASignalLeavesNoOutputAndNoChild(t *testing.T) {
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(s.String(), func(t *testing.T) {
			t.Parallel()
			if signal.Ignored(s) {
				t.Skip("the signal is ignored where the tests run")
			}
			dir := folder(t, "a.tig", "printi(1)", "a.s", "old", "pipeline.yaml", `
extends: tiger
edit: [{insert: {name: slow, use: exec, command: [sh, -c, 'echo $$ > pid; exec sleep 600'], in: core, out: core, timeout: 600}, after: desugar}]`)
			command := shell(t, dir, "exec nano a.tig -p pipeline.yaml --allow-exec -o a.s")
			if err := command.Start(); err != nil {
				t.Fatal(err)
			}
			var child int
			eventually(t, "the pass started", func() bool {
				text, _ := os.ReadFile(filepath.Join(dir, "pid"))
				child, _ = strconv.Atoi(strings.TrimSpace(string(text)))
				return child > 0
			})
			_ = command.Process.Signal(s)
			_ = command.Wait()
			if command.ProcessState.ExitCode() != 130 { // the number is promised
				t.Errorf("nano ended with %v", command.ProcessState)
			}
			eventually(t, "the pass ended", func() bool { return syscall.Kill(child, 0) != nil })
			wantOnly(t, dir, 4)
		})
	}
}

func TestOutputNeverOverwritesAnInput(t *testing.T) {
	t.Parallel()
	dir := folder(t, "a.tig", "printi(1)", "p.yaml", "extends: tiger", "child.yaml", "extends: p.yaml")
	for _, script := range []string{
		"nano - -o a.tig < a.tig", "ln -s a.tig link.s; nano a.tig -o link.s", "nano a.tig -p child.yaml -o p.yaml",
		"nano explain a.tig -o a.tig", "nano blame a.tig -o a.tig", "nano reduce a.tig -o a.tig",
	} {
		if output, err := shell(t, dir, script).CombinedOutput(); err == nil || !bytes.Contains(output, []byte("would overwrite the input")) {
			t.Errorf("%s: %v: %s", script, err, output)
		}
	}
}
