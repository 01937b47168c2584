package jvm

import (
	"math"
	"strings"
	"testing"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/pass"
)

// inMain makes a program of instructions between commas. It has a class Box, with a field.
func inMain(code string) string {
	return ".class Main\n.method public static main([Ljava/lang/String;)V\n" + strings.ReplaceAll(code, ",", "\n") + "\n.end method\n" +
		".class Box\n.field n I\n.method <init>()V\naload_0\ninvokespecial java/lang/Object/<init>()V\nreturn\n.end method\n"
}

func read(text string) (*pass.Context, *Program, error) {
	c := &pass.Context{Settings: &pass.Settings{}, Source: diag.NewFile("a.j", text)}
	value, err := Code.Read(c, c.Source)
	if err != nil {
		return c, nil, err
	}
	return c, value.(*Program), verify(c, value.(*Program))
}

var mistakes = map[string]string{
	"iadd, return":                                              "too few words",
	"ldc 1.5F, ineg, return":                                    "finds F where I should be",
	"ldc2_w 1.5, pop, return":                                   "takes a double apart",
	"iconst_0, ldc2_w 1.5, dup_x1, return":                      "takes a double apart",
	"ldc2_w 1.5, iconst_0, dup_x1, return":                      "takes a double apart",
	"ldc2_w 1.5, dstore 1, iconst_0, istore 2, dload 1, return": "finds unusable where D",
	"iconst_0, ifeq A, iconst_0, istore 1, A:, iload 1, return": "finds unusable where I",
	"iconst_0, ifeq A, iconst_0, A:, return":                    "the stack at A",
	"A:, iconst_0, goto A":                                      "the stack at A",
	"goto B":                                                    "no label B",
	"A:, A:, return":                                            "defined twice",
	"nop":                                                       "runs off its end",
	"iconst_0, ireturn":                                         "finds I where V",
	"new Box, getfield Box/n I, return":                         "where LBox; should be",
	"aload_0, getfield Box/n I, return":                         "where LBox; should be",
	"aconst_null, getfield Box/m I, return":                     "no such member",
	"getstatic Box/n I, return":                                 "is static",
	"new Main, invokespecial Box/<init>()V, return":             "where a new Box should be",
	"new Bag, return":                                           "no such class",
	"iconst_0, newarray int, iconst_0, faload, return":          "finds [I where [F",
	"iconst_0, newarray int, iconst_0, aaload, return":          "finds [I where [Ljava",
	"aload_0, athrow":                                           "Throwable; should be",
	"bipush 128":                                                "a.j:3:1: error: bipush takes an integer of 8 bits",
	"ldc 010":                                                   "ldc takes a constant",
	`ldc "\u0100"`:                                              "ldc takes a constant",
	"iaddd":                                                     "did you mean iadd?",
}

func TestMistakesAreRefused(t *testing.T) {
	for code, want := range mistakes {
		if _, _, err := read(inMain(code)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", code, err, want)
		}
	}
}

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	for code, want := range map[string]string{
		strings.Repeat("nop,", MaxCodeBytes) + "return":                                    "takes 65536 bytes",
		"A:," + strings.Repeat("nop,", MaxBranchBytes+2) + "goto A":                        "reaches only 32767",
		"ldc " + Quote(strings.Repeat("\x00", 1<<15)) + ", return":                         "takes 65536 bytes",
		"iconst_0, istore 65535, return":                                                   "65536 locals",
		"return, .end method, .method static f(" + strings.Repeat("D", 128) + ")V, return": "take 256 words",
	} {
		c, p, err := read(inMain(code))
		if err == nil {
			p, err = CountLimits(c, p)
		}
		if err == nil {
			_, err = ClassFiles(c, p)
		}
		if found := diag.All(err); len(found) != 1 || found[0].Class != diag.Size || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: got %v, want %q", code, err, want)
		}
	}
}

func TestConstantsReadBack(t *testing.T) {
	for _, x := range []float64{0, math.Copysign(0, -1), 0.1, 1e21, -1e-7, 5e-324, 1e-45, math.MaxFloat64, math.Inf(-1)} {
		double, _ := parseConstant(Instr{Op: OpcodeNamed("ldc2_w"), Operands: [2]string{FormatFloat(x, 64)}})
		single, _ := parseConstant(Instr{Op: OpcodeNamed("ldc"), Operands: [2]string{FormatFloat(x, 32)}})
		if double.bits != math.Float64bits(x) || single.bits != uint64(math.Float32bits(float32(x))) || single.descriptor != "F" {
			t.Errorf("%g reads back as %+v and %+v", x, double, single)
		}
	}
	for c := range 256 {
		text := string([]byte{byte(c), 'F', '"', ';'})
		in, err := ParseInstr(Words("ldc " + Quote(text) + " ; a comment"))
		if got, _ := parseConstant(in); err != nil || got.text != text {
			t.Errorf("%q reads back as %q, %v", text, got.text, err)
		}
	}
}

// FuzzRead holds what the verifier accepts to printing, making class files and running without a crash.
func FuzzRead(f *testing.F) {
	for code := range mistakes {
		f.Add(inMain(code))
	}
	f.Add(inMain(`A:, new Box, dup, invokespecial Box/<init>()V, getfield Box/n I, iconst_0, idiv, B:, pop, return, C:, athrow,` +
		`.catch java/lang/ArithmeticException from A to B using C`))
	f.Fuzz(func(t *testing.T, text string) {
		c, p, err := read(text)
		if _, crashed := err.(*pass.Panic); crashed { //nolint:errorlint // it is not wrapped
			t.Fatal(err)
		}
		if err != nil {
			return
		}
		if _, again, err := read(p.String()); err != nil || again.String() != p.String() {
			t.Fatalf("it does not read back: %v", err)
		}
		if p, err = CountLimits(c, p); err != nil {
			t.Fatal(err)
		}
		_, _ = jar(c, p)
		_, _ = run(c, p, &pass.Process{MaxSteps: 1000, MaxMemory: 1 << 16})
	})
}
