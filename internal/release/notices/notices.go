// Package notices gathers the licences of all that is linked into a release: the Go runtime, Go modules and npm packages.
// It asks the tools that do the linking what they took, and fails if something has no licence to be found.
package notices

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// FileName is what the notices are called in an archive.
const FileName = "NOTICES.txt"

// Notice is the licence of one work.
type Notice struct {
	// Work is its name and version.
	Work string
	Text string
}

// Render gives the text of the file.
func Render(notices []Notice) []byte {
	notices = slices.SortedStableFunc(slices.Values(notices), func(a, b Notice) int { return strings.Compare(a.Work, b.Work) })
	notices = slices.Compact(notices)
	var out bytes.Buffer
	out.WriteString("This build of nano contains the following works, whose notices and licences follow.\n\n")
	for _, n := range notices {
		fmt.Fprintf(&out, "  %s\n", n.Work)
	}
	rule := strings.Repeat("=", 80)
	for _, n := range notices {
		fmt.Fprintf(&out, "\n%s\n%s\n%s\n\n%s\n", rule, n.Work, rule, strings.TrimSpace(n.Text))
	}
	return out.Bytes()
}

var (
	licenceName = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying)\b`)
	// Apache's licence has a work's NOTICE file go with it, and Go's modules grant their patents in a file of that name.
	companionName = regexp.MustCompile(`(?i)^(notice|patents|copyright)\b`)
	sourceName    = regexp.MustCompile(`\.(go|js|ts|json)$`)
)

// readLicences joins the legal files of a folder, and tells whether a licence is among them.
func readLicences(folder string) (text string, found bool, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", false, err
	}
	for _, entry := range entries {
		name := entry.Name()
		isLicence := licenceName.MatchString(name)
		if entry.IsDir() || sourceName.MatchString(name) || !isLicence && !companionName.MatchString(name) {
			continue
		}
		contents, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			return "", false, err
		}
		text += strings.TrimSpace(string(contents)) + "\n\n"
		found = found || isLicence
	}
	return text, found, nil
}
