package blame_test

import "testing"

// Each fault lets the same ill-typed program through, and each is another rule's.
func TestUnsoundTypingRulesAreBlamed(t *testing.T) {
	const test = `|- test <= (int-type) "as the test"`
	for _, f := range []fault{
		{rule: "if", old: test, new: `|- test : _`},
		{rule: "if", old: test, new: `|- test <= (string-type) "as the test"`},
		{rule: "fits", old: "    type fits type\n", new: "    type fits type\n    (string-type) fits (int-type)\n"},
		{rule: "literal", old: `(string _) : (string-type)`, new: `(string _) : (int-type)`},
	} {
		f.file = "rules/typecheck.yaml"
		report, err := run(t, load(t, f), `if "a" then flush()`)
		if err != nil || report.Verdict == nil {
			t.Fatalf("%s: no verdict: %v", f.new, err)
		}
		v := report.Verdict
		v.FindRule()
		if v.Stage.Name != "typecheck" || v.Rule == nil || v.Rule.Name != f.rule {
			t.Errorf("%s\n%s", f.new, v)
		}
	}
}
