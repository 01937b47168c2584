package notices

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// goPackage is what go list says of a package.
type goPackage struct {
	Dir, Root string
	Standard  bool
	// GoFiles and SFiles are the Go and the assembly that are compiled.
	GoFiles, SFiles []string
	Module          struct {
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
	listing, err := ask("list", "-deps", "-json=Dir,Root,Standard,GoFiles,SFiles,Module", command)
	if err != nil {
		return nil, err
	}
	// A work's licence is at its top, and a part that it took from elsewhere may have one of its own.
	folders, sources := map[string][]string{}, map[string][]string{}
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
		for _, name := range slices.Concat(p.GoFiles, p.SFiles) {
			sources[work] = append(sources[work], filepath.Join(p.Dir, name))
		}
	}
	var notices []Notice
	for work, dirs := range folders {
		notice, err := ofFolders(work, dirs)
		if err != nil {
			return nil, err
		}
		borrowed, err := licencesInComments(sources[work])
		if err != nil {
			return nil, err
		}
		notice.Text += borrowed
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

var (
	// copyrightComment runs from a copyright to the end of its comment, or to a line of = signs.
	copyrightComment = regexp.MustCompile(`(?m)^//[ \t]*Copyright\b.*\n(//( ?[^=\n ].*| {2}.*| ?)\n)*`)
	grant            = regexp.MustCompile(`Permission is hereby granted|Permission to use|Redistribution and use`)
	commentMark      = regexp.MustCompile(`(?m)^// ?`)
)

// licencesInComments joins the licences that stand in source files. Code that a work took from elsewhere often has its own
// only there, as the Go runtime's memmove does.
func licencesInComments(sources []string) (string, error) {
	var all string
	for _, path := range sources {
		source, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		for _, comment := range copyrightComment.FindAllString(string(source), -1) {
			text := commentMark.ReplaceAllString(comment, "")
			if grant.MatchString(text) && !strings.Contains(all, text) {
				all += "Parts of it come with this notice:\n\n" + text + "\n"
			}
		}
	}
	return all, nil
}
