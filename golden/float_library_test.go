package golden

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/dev/testenv"
	"github.com/nano/nano/internal/pass"
)

// The operations of testdata/typed/float-library.typed.
const (
	readSingle = iota + 1
	readDouble
	floorOf
	sqrtOf
	sinOf
	cosOf
	atanOf
	sixPlaces
)

// TestFloatLibraryAgainstC wants the same text as the C library gives, but for the last bits of sin, cos and atan.
func TestFloatLibraryAgainstC(t *testing.T) {
	t.Parallel()
	twin := filepath.Join(t.TempDir(), "twin")
	build := exec.CommandContext(t.Context(), testenv.Tool(t, "gcc"), "-o", twin, filepath.Join(typedFolder, "float-library.c"), "-lm")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	rounds := 10
	if *exhaustive {
		rounds = 500
	}
	cases := floatCases(rounds)
	input := strings.Join(cases, "\n") + "\n0\n"
	run := exec.CommandContext(t.Context(), twin)
	run.Stdin = strings.NewReader(input)
	judged, err := run.Output()
	if err != nil {
		t.Fatal(err)
	}

	p := optimized.pipeline(t)
	compiled, err := p.Continue(readTyped(t, p, "float-library"), bridge.Job{})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if _, err := compiled.Run(&pass.Process{Stdin: strings.NewReader(input), Stdout: &out, Stderr: &out}); err != nil {
		t.Fatal(err)
	}
	got, want := strings.Fields(out.String()), strings.Fields(string(judged))
	if len(got) != len(cases) || len(want) != len(cases) {
		t.Fatalf("%d cases give %d lines, and %d in C", len(cases), len(got), len(want))
	}
	worst := 0.0
	for i, line := range cases {
		operation := line[0] - '0'
		isRounded := operation == sinOf || operation == cosOf || operation == atanOf
		distance := unitsApart(got[i], want[i])
		if got[i] != want[i] && (!isRounded || distance == 0 || distance > 2) {
			t.Errorf("%.80s gives %s, and in C %s", line, got[i], want[i])
		}
		worst = max(worst, distance)
	}
	t.Logf("%d cases; the worst is %v units in the last place from C's", len(cases), worst)
}

// unitsApart counts the doubles from one to another.
func unitsApart(a, b string) float64 {
	x, xErr := strconv.ParseFloat(a, 64)
	y, yErr := strconv.ParseFloat(b, 64)
	if xErr != nil || yErr != nil {
		return math.Inf(1)
	}
	return math.Abs(float64(int64(math.Float64bits(x) - math.Float64bits(y))))
}

func floatCases(rounds int) (cases []string) {
	add := func(operation int, text string) { cases = append(cases, fmt.Sprint(operation, " ", text)) }
	edges := "0 -0 1e999 -1e999 0.5 -1 4503599627370495.5 1.7976931348623157e308 4.9e-324 0.0000005 0.9999995 0x1.6ac5b262ca1ffp+849"
	for _, text := range strings.Fields(edges) {
		for operation := readSingle; operation <= sixPlaces; operation++ {
			add(operation, text)
		}
	}
	for _, text := range strings.Fields("000.0010 1e-999999999999 0x1p-1075 0x1.8p-1075 0X1P+99999 0x.0001ffffffP-133 3.4028235677973366e38") {
		add(readSingle, text)
		add(readDouble, text)
	}
	random := rand.New(rand.NewPCG(1, 4))
	for range rounds {
		anyDouble := math.Float64frombits(random.Uint64N(0x7fe<<52) | random.Uint64()<<63)
		anySingle := math.Float32frombits(random.Uint32N(0xfe << 23))
		modest := random.NormFloat64() * math.Pow(10, float64(random.IntN(11)-3))
		nearAxis := float64(random.IntN(1<<random.IntN(22))) * math.Pi / 2
		for operation := readDouble; operation <= sixPlaces; operation++ {
			for _, x := range []float64{anyDouble, modest, nearAxis, 2 * random.Float64()} {
				add(operation, strconv.FormatFloat(x, 'x', -1, 64))
			}
		}
		add(readSingle, strconv.FormatFloat(modest, 'e', random.IntN(20), 64))
		add(readDouble, strconv.FormatFloat(anyDouble, 'e', random.IntN(25), 64))
		// A tie goes to the even float, unless a digit far beyond it breaks the tie.
		for _, tail := range []string{"", "1"} {
			add(readSingle, midpoint(float64(anySingle), float64(math.Nextafter32(anySingle, math.MaxFloat32)), tail))
			add(readDouble, midpoint(anyDouble, math.Nextafter(anyDouble, 0), tail))
		}
	}
	return cases
}

func midpoint(a, b float64, tail string) string {
	sum := new(big.Float).SetPrec(64).Add(big.NewFloat(a), big.NewFloat(b))
	return strings.Replace(sum.Quo(sum, big.NewFloat(2)).Text('e', 900), "e", tail+"e", 1)
}
