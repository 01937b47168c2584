package operator

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/model/kind"
	"github.com/nano/nano/ir"
)

func eachSample(o *Operator, do func(a, b uint64)) {
	for _, a := range Samples(o.Takes[0]) {
		for _, b := range Samples(o.Takes[len(o.Takes)-1]) {
			do(a, b)
		}
	}
}

func TestTheGeneratedGoMeansWhatTheFormulasDo(t *testing.T) {
	file, err := spec.Load[File](spec.Text{Value: spec.BuiltinPrefix + "rules/operators.yaml"})
	if err != nil || len(file.Operators) != len(Builtin().All) {
		t.Fatalf("run go generate ./ir: %v", err)
	}
	for i, entry := range file.Operators {
		o := Builtin().All[i]
		written, err := Compile(entry.Key, entry.Value)
		if err != nil {
			t.Fatal(err)
		}
		sameKinds := slices.Equal(o.Takes, written.Takes) && o.Gives == written.Gives
		sameProperties := o.Commutative == written.Commutative && o.mirror == written.mirror && o.opposite == written.opposite
		if o.Name != written.Name || o.Means != written.Means || !sameKinds || !sameProperties {
			t.Fatalf("%s has changed: run go generate ./ir", written.Name)
		}
		eachSample(o, func(a, b uint64) {
			got, ok := o.Apply(a, b)
			want, wantOK := written.Apply(a, b)
			if ok != wantOK || o.Gives.Canonical(got) != o.Gives.Canonical(want) {
				t.Errorf("%s gives %#x on %#x and %#x, and its formula %#x", o.Name, got, a, b, want)
			}
		})
	}
}

func TestPropertiesHold(t *testing.T) {
	for _, o := range Builtin().All {
		if o.Mirror != nil && !o.mirrorsOnSamples() {
			t.Errorf("%s is not the mirror of %s", o.Mirror.Name, o.Name)
		}
		eachSample(o, func(a, b uint64) {
			result, ok := o.Apply(a, b)
			if !ok && !o.MayFault {
				t.Errorf("%s faults on %#x and %#x", o.Name, a, b)
			}
			if o.Opposite == nil {
				return
			}
			if opposite, _ := o.Opposite.Apply(a, b); opposite+result != 1 {
				t.Errorf("%s is not the opposite of %s", o.Opposite.Name, o.Name)
			}
		})
	}
}

// The formulas work in doubles, and Go here in singles.
func TestSinglesAreRoundedAsIfOnce(t *testing.T) {
	for name, inSingles := range map[string]func(a, b float32) float32{
		"add-f32": func(a, b float32) float32 { return a + b },
		"sub-f32": func(a, b float32) float32 { return a - b },
		"mul-f32": func(a, b float32) float32 { return a * b },
		"div-f32": func(a, b float32) float32 { return a / b },
	} {
		o := Builtin().Get(ir.OpNamed(name))
		eachSample(o, func(a, b uint64) {
			got, _ := o.Apply(a, b)
			want := inSingles(math.Float32frombits(uint32(a)), math.Float32frombits(uint32(b)))
			if kind.F32.Canonical(got) != kind.F32.Canonical(uint64(math.Float32bits(want))) {
				t.Errorf("%s gives %#x on %#x and %#x, and not %v", name, got, a, b, want)
			}
		})
	}
}

func TestMistakes(t *testing.T) {
	for declaration, want := range map[string]string{
		"add: {takes: [word], gives: word, means: a}":                             "2:3: error: add is a built-in operator",
		"Rot.1: {takes: [word], gives: word, means: a}":                           "2:3: error: an operator's name",
		"f: {takes: [], gives: word, means: '1'}":                                 "one operand or two",
		"f: {takes: [ref], gives: word, means: a}":                                "2:15: error: an operator takes and gives",
		"f: {takes: [word], gives: word, means: b}":                               "b is neither",
		"f: {takes: [f64], gives: word, means: a}":                                "must be an integer, but is a float",
		"f: {takes: [word, word], gives: word, means: a / b}":                     "use quot",
		"f: {takes: [word, word], gives: word, means: a - b, commutative: true}":  "operands change places",
		"f: {takes: [word, word], gives: word, means: a - b, mirror: add}":        "operands change places",
		"f: {takes: [word, word], gives: word, means: a - b, mirror: g}":          "there is no operator g",
		"f: {takes: [word, word], gives: word, means: 'quot(a, b)'}":              "needs faults-when",
		"f: {takes: [word, word], gives: word, means: bit(a == b), opposite: ne}": "compare it with 0",
	} {
		path := filepath.Join(t.TempDir(), "operators.yaml")
		if err := os.WriteFile(path, []byte("operators:\n  "+declaration), 0o644); err != nil {
			t.Fatal(err)
		}
		if _, err := load(spec.Text{Value: path}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", declaration, err, want)
		}
	}
}
