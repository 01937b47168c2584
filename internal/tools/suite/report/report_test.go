package report

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/tools/suite"
)

const awkward = "=1+1; \"a\", <b>]]> & # TODO \x1b[2J\x00\nok 9 - extra\n  ...\\"

// awkwardReport has two submissions, each with one test that passes and one that fails.
func awkwardReport(t *testing.T, format string) string {
	var out bytes.Buffer
	names := []string{awkward, "007"}
	w := New(&out, format, Plan{IsClass: true, Submissions: names, Tests: []suite.Test{{Name: "-a.tig"}, {Name: awkward}}})
	for _, name := range names {
		sheet := suite.Sheet{Name: name}
		sheet.Add(suite.Result{Name: "-a.tig", Verdict: suite.Pass, Weight: 1, Instructions: 5})
		sheet.Add(suite.Result{Name: awkward, Verdict: suite.Wrong, Weight: 2, Blame: "color", Message: awkward, Diff: awkward})
		if err := w.Write(sheet); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	if strings.ContainsAny(out.String(), "\x1b\x00") {
		t.Errorf("a control character is left in %q", out.String())
	}
	return out.String()
}

func TestTextKeepsARowToALine(t *testing.T) {
	if got := awkwardReport(t, "text"); strings.Count(got, "\n") != 4 {
		t.Errorf("want a heading, two rows and a sum:\n%s", got)
	}
}

func TestPythonReadsThemBack(t *testing.T) {
	for format, check := range map[string]string{
		"json": `a, b = json.load(sys.stdin); assert a["name"] == a["tests"][1]["diff"] and "\x1b" in a["name"] and b["score"] == 1`,
		"junit": `root = xml.parse(sys.stdin).getroot(); assert len(root.findall("*/testcase")) == 4
assert ["<b>]]> &" in f.text for f in root.iter("failure")] == [True, True]`,
		"csv": `head, a, b = csv.reader(sys.stdin); assert head[6] == "'-a.tig" and a[0].startswith("'=1+1; \"a\",")
assert b == ["'007", "1", "1", "1", "3", "", "pass", "wrong"]`,
	} {
		python := exec.CommandContext(t.Context(), testenv.Tool(t, "python3"), "-c", "import csv, json, sys, xml.etree.ElementTree as xml\n"+check)
		python.Stdin = strings.NewReader(awkwardReport(t, format))
		if output, err := python.CombinedOutput(); err != nil {
			t.Errorf("%s: %s", format, output)
		}
	}
}

func TestProveReadsTAP(t *testing.T) {
	file := filepath.Join(t.TempDir(), "report.tap")
	if err := os.WriteFile(file, []byte(awkwardReport(t, "tap")), 0o644); err != nil {
		t.Fatal(err)
	}
	output, _ := exec.CommandContext(t.Context(), testenv.Tool(t, "prove"), "--exec", "cat", file).CombinedOutput()
	if !bytes.Contains(output, []byte("Tests: 4 Failed: 2")) || bytes.Contains(output, []byte("Parse errors")) {
		t.Errorf("%s", output)
	}
}

func TestASpreadsheetKeepsNamesAsText(t *testing.T) {
	for name, want := range map[string]string{
		"jan2": `"'jan2"`, "May 5, 2020": `"'May 5, 2020"`, "TRUE": `"'TRUE"`, "1e5": `"'1e5"`,
		"jan": `"jan"`, "class/jan2": `"class/jan2"`, "trueman": `"trueman"`, "Jos\xe9": `"Jos<0xE9>"`,
	} {
		if got := textCell(name); got != want {
			t.Errorf("%q: got %s, want %s", name, got, want)
		}
	}
}
