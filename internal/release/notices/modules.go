package notices

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// goPackage is what go list says of a package.
type goPackage struct {
	Dir, Root string
	Standard  bool
	Module    struct {
		Path, Version, Dir string
		Main               bool
	}
}

// OfGo gives the notices of the Go runtime and of each module that a command links, in an environment that may set GOOS and GOARCH.
func OfGo(folder, command string, environment []string) ([]Notice, error) {
	ask := func(args ...string) ([]byte, error) {
		tool := exec.Command("go", args...)
		tool.Dir, tool.Env, tool.Stderr = folder, environment, os.Stderr
		return tool.Output()
	}
	version, err := ask("env", "GOVERSION")
	if err != nil {
		return nil, err
	}
	listing, err := ask("list", "-deps", "-json=Dir,Root,Standard,Module", command)
	if err != nil {
		return nil, err
	}
	// A work's licence is at its top, and a part that it took from elsewhere may have one of its own.
	folders := map[string][]string{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		work, top := p.Module.Path+" "+p.Module.Version, p.Module.Dir
		if p.Standard {
			work, top = "The Go runtime and standard library, "+strings.TrimSpace(string(version)), p.Root
		}
		if p.Module.Main {
			continue
		}
		if folders[work] == nil {
			folders[work] = []string{top}
		}
		for dir := p.Dir; len(dir) > len(top) && !slices.Contains(folders[work], dir); dir = filepath.Dir(dir) {
			folders[work] = append(folders[work], dir)
		}
	}
	var notices []Notice
	for work, dirs := range folders {
		notice, err := ofFolders(work, dirs)
		if err != nil {
			return nil, err
		}
		notices = append(notices, notice)
	}
	return notices, nil
}

// ofFolders joins the legal files of a work's folders, of which the first is its top.
func ofFolders(work string, folders []string) (Notice, error) {
	notice := Notice{Work: work}
	for i, folder := range folders {
		text, found, err := readLicences(folder)
		if err != nil {
			return Notice{}, err
		}
		if i == 0 && !found {
			return Notice{}, fmt.Errorf("%s has no licence in %s", work, folder)
		}
		if !strings.Contains(notice.Text, text) {
			notice.Text += text
		}
	}
	return notice, nil
}
