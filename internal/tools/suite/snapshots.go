package suite

import (
	"errors"
	"fmt"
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
	*Test
	dir    string
	unseen map[string]bool
}

func (t *Test) snapshots(dir string) *snapshots {
	s := &snapshots{Test: t, dir: dir, unseen: map[string]bool{}}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if pass, ok := strings.CutSuffix(entry.Name(), snapshotExtension); ok {
			s.unseen[pass] = true
		}
	}
	return s
}

func (s *snapshots) path(pass string) string { return filepath.Join(s.dir, pass+snapshotExtension) }

// compare fails at the first pass that differs, which ends the run: all the later ones would differ too.
func (s *snapshots) compare(r bridge.Result) error {
	pass := r.Stage.Name
	delete(s.unseen, pass)
	if s.Update {
		return s.write(s.path(pass), r.Text())
	}
	if !exists(s.dir) {
		return nil
	}
	want, err := os.ReadFile(s.path(pass))
	if err != nil {
		return fmt.Errorf("pass %s has no snapshot; --update writes %s", pass, s.path(pass))
	}
	if got := r.Text(); !sameText(string(want), got) {
		return errors.New("the first pass that differs is " + pass + "\n" + blame.Diff(s.path(pass), "after "+pass, string(want), got))
	}
	return nil
}

// finish deals with the snapshots of passes that did not run.
func (s *snapshots) finish() error {
	for _, pass := range slices.Sorted(maps.Keys(s.unseen)) {
		if !s.Update {
			return fmt.Errorf("there is a snapshot of pass %s, which did not run; --update deletes %s", pass, s.path(pass))
		}
		if err := s.remove(s.path(pass)); err != nil {
			return err
		}
	}
	return nil
}
