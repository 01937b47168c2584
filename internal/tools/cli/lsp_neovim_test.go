package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"
	"time"

	"github.com/nano/nano/internal/dev/testenv"
)

// TestLSPInNeovim sets a real editor up as the manual says, and has it work on the language of nano init.
func TestLSPInNeovim(t *testing.T) {
	t.Parallel()
	nvim := testenv.Tool(t, "nvim")
	if exec.CommandContext(t.Context(), nvim, "--clean", "--headless", "+if !has('nvim-0.11') | cquit | endif", "+quit").Run() != nil {
		testenv.Tool(t, "nvim 0.11 or later")
	}
	folder := t.TempDir()
	setup := regexp.MustCompile("(?s)```lua\n(.*?)```").FindStringSubmatch(read(t, testenv.Root(t, "docs/editor.md")))
	if err := os.WriteFile(filepath.Join(folder, "init.lua"), []byte(setup[1]), 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	script := testenv.Root(t, "internal/tools/cli/testdata/neovim.lua")
	for _, args := range [][]string{{"nano", "init", "toy"}, {nvim, "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l", script}} {
		command := exec.CommandContext(ctx, args[0], args[1:]...)
		command.Dir = folder
		command.Env = append(os.Environ(), "XDG_STATE_HOME="+folder, "XDG_CONFIG_HOME="+folder, "XDG_DATA_HOME="+folder)
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", args[0], err, output)
		}
	}
}
