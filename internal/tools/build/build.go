// Package build makes an executable of a target's output, by the commands that the target's spec gives.
package build

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/model/target"
	"github.com/nano/nano/internal/pass"
)

const (
	folderHole = "{dir}"
	resultName = "program"
	// shownLines is how much of a failing tool's complaint is passed on.
	shownLines = 20
)

// Builder holds a recipe that may run here.
type Builder struct{ recipe target.Recipe }

// For finds the first recipe of a pipeline's target that suits this machine, and the tools that it needs.
func For(s *pass.Settings, allowExec bool) (*Builder, error) {
	reference, ok := s.Specs["target"]
	if !ok {
		return nil, errors.New("the pipeline has no target")
	}
	recipes, err := target.RecipesOf(reference)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(recipes, func(r target.Recipe) bool { return r.Host == "" || r.Host == target.Host })
	switch {
	case len(recipes) == 0:
		return nil, fmt.Errorf("the target %s gives no executable, since its spec has no key build", s.Target)
	case i < 0:
		return nil, recipes[0].Errorf("no entry of the key build is for this machine, which is %s", target.Host)
	}
	b := &Builder{recipes[i]}
	if err := b.check(allowExec); err != nil {
		return nil, err
	}
	return b, b.findTools(s.Target)
}

func (b *Builder) check(allowExec bool) error {
	r := &b.recipe
	isEmpty := func(command []string) bool { return len(command) == 0 }
	switch {
	case len(r.Commands) == 0 || slices.ContainsFunc(r.Commands, isEmpty):
		return r.Errorf("the key commands needs at least one command, and each its program")
	case !filepath.IsLocal(r.Source.Value) || filepath.Base(r.Source.Value) != r.Source.Value:
		return r.Source.Errorf("this must be the name of a file, with no folder")
	case r.File.Builtin() || allowExec:
		return nil
	}
	var quoted []string
	for _, command := range r.Commands {
		quoted = append(quoted, fmt.Sprintf("%q", strings.Join(command, " ")))
	}
	return r.Errorf("the build would run %s; allow that with --allow-exec", diag.Join(quoted, "and"))
}

func (b *Builder) findTools(targetName string) error {
	for _, command := range b.recipe.Commands {
		_, err := exec.LookPath(command[0])
		if err == nil || strings.Contains(command[0], folderHole) {
			continue
		}
		message := fmt.Sprintf("the target %s needs the program %s, which is not on the PATH", targetName, command[0])
		if b.recipe.Package != "" {
			message += "; it comes in the package " + b.recipe.Package
		}
		return errors.New(message)
	}
	return nil
}

// Build gives the executable for a target's output. It works in a folder of its own, which it removes.
// The commands run in the current folder, which is where a debugger will then look for the source.
func (b *Builder) Build(ctx context.Context, output []byte) (executable []byte, err error) {
	folder, err := os.MkdirTemp("", "nano-build")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	if err := os.WriteFile(filepath.Join(folder, b.recipe.Source.Value), output, 0o600); err != nil {
		return nil, err
	}
	for _, command := range b.recipe.Commands {
		if err := b.run(ctx, command, folder); err != nil {
			return nil, err
		}
	}
	executable, err = os.ReadFile(filepath.Join(folder, resultName))
	if err != nil {
		return nil, b.recipe.Errorf("these commands left no %s/%s", folderHole, resultName)
	}
	return executable, nil
}

func (b *Builder) run(ctx context.Context, command []string, folder string) error {
	words := make([]string, len(command))
	for i, word := range command {
		words[i] = strings.ReplaceAll(word, folderHole, folder)
	}
	process := exec.CommandContext(ctx, words[0], words[1:]...)
	process.WaitDelay = 100 * time.Millisecond // for a child that keeps the pipes open
	said, err := process.CombinedOutput()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err == nil || errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	failure := &diag.Error{Class: diag.Spec, Message: fmt.Sprintf("%s failed: %v", command[0], err)}
	lines := strings.FieldsFunc(strings.ReplaceAll(string(said), folder+"/", ""), func(r rune) bool { return r == '\n' })
	for _, line := range lines[:min(len(lines), shownLines)] {
		failure = failure.Hint(line)
	}
	return failure
}
