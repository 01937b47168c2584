package suite

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/tools/blame"
)

const snapshotExtension = ".txt"

// snapshots is a folder with a file for each pass. Without the folder, nothing is compared.
type snapshots struct {
	*attempt
	dir    string
	unseen map[string]bool
}

func (a *attempt) snapshots(dir string) *snapshots {
	s := &snapshots{attempt: a, dir: dir, unseen: map[string]bool{}}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if pass, ok := strings.CutSuffix(entry.Name(), snapshotExtension); ok && a.compares(pass) {
			s.unseen[pass] = true
		}
	}
	return s
}

func (s *snapshots) path(pass string) string { return filepath.Join(s.dir, pass+snapshotExtension) }

// compare fails at the first pass that differs, which ends the run: all the later ones would differ too.
func (s *snapshots) compare(r bridge.Result) error {
	pass := r.Stage.Name
	if !s.compares(pass) {
		return nil
	}
	delete(s.unseen, pass)
	if s.Update {
		return s.write(s.path(pass), r.Text())
	}
	if !exists(s.dir) {
		return nil
	}
	saved, err := os.ReadFile(s.path(pass))
	if errors.Is(err, fs.ErrNotExist) {
		// The pass is newer than the suite. If it changes the program, the next snapshot shows that.
		s.result.Unrecorded = append(s.result.Unrecorded, pass)
		return nil
	}
	if err != nil {
		return err
	}
	got := r.Text()
	want := blame.Expected(string(saved), got)
	if want == got {
		return nil
	}
	f := failf(Wrong, "the first pass that differs is %s", pass)
	f.blame = pass
	f.diff = diff(s.path(pass), "after "+pass, want, got)
	return f
}

// finish deals with the snapshots of passes that did not run.
func (s *snapshots) finish() error {
	for _, pass := range slices.Sorted(maps.Keys(s.unseen)) {
		if !s.Update {
			return failf(Wrong, "there is a snapshot of pass %s, which did not run; --update deletes %s", pass, s.path(pass))
		}
		if err := s.remove(s.path(pass)); err != nil {
			return err
		}
	}
	return nil
}
