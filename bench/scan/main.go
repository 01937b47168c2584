// Command scan measures nano's scanner beside flex's, on Tiger's tokens. Each scans the
// same text in memory and stores the same tokens; building the tables is timed apart.
//
//	go run ./bench/scan
package main

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/nano/nano/bench/internal/measure"
	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/dialects/tokens"
	"github.com/nano/nano/internal/engine/scan"
	"github.com/nano/nano/internal/syntax/automata"
	"github.com/nano/nano/internal/syntax/tokenspec"
)

// Many short rounds give each scanner a chance of one that nothing interrupts.
const (
	textSize = 500_000
	rounds   = 200
)

//go:embed tiger.l
var flexSpec string

func main() { measure.Main(compare) }

func compare(b measure.Bench) error {
	text, err := sample(b.Programs)
	if err != nil {
		return err
	}
	l, err := tokenspec.Load(spec.Text{Value: "nano:languages/tiger/tokens.yaml"})
	if err != nil {
		return err
	}
	dfas := make([]*automata.DFA, len(l.Modes))
	building, err := best(func() (err error) {
		for m := 0; m < len(dfas) && err == nil; m++ {
			dfas[m], err = automata.Compile(l.Modes[m].Patterns()...)
		}
		return err
	})
	if err != nil {
		return err
	}
	var stream *tokens.Stream
	nano, err := best(func() (err error) {
		stream, err = scan.Scan(l, dfas, diag.NewFile("sample", text))
		return err
	})
	if err != nil {
		return err
	}
	fmt.Printf("%d bytes, %d tokens; nano builds its DFAs in %v\n", len(text), len(stream.Tokens), building.Round(10*time.Microsecond))
	fmt.Printf("%-10s %6s %18s\n", "scanner", "MB/s", "nano's speed over it")
	row := func(name string, t time.Duration) {
		fmt.Printf("%-10s %6.0f %20.2f\n", name, float64(len(text))/1e6/t.Seconds(), t.Seconds()/nano.Seconds())
	}
	row("nano", nano)
	for _, command := range []string{"flex", "flex -Cf"} {
		t, err := timeFlex(b.Scratch, command, text, stream)
		if err != nil {
			return err
		}
		row(command, t)
	}
	return nil
}

// sample strings the benchmark programs together, in a seeded random order.
func sample(folder string) (string, error) {
	paths, _ := filepath.Glob(filepath.Join(folder, "*.tig"))
	if len(paths) == 0 {
		return "", fmt.Errorf("there are no Tiger programs in %s", folder)
	}
	var text []byte
	for random := rand.New(rand.NewPCG(1, 0)); len(text) < textSize; {
		program, err := os.ReadFile(paths[random.IntN(len(paths))])
		if err != nil {
			return "", err
		}
		text = append(text, program...)
	}
	return string(text), nil
}

func best(run func() error) (least time.Duration, err error) {
	for round := 0; round < rounds && err == nil; round++ {
		start := time.Now()
		err = run()
		elapsed := time.Since(start)
		if round == 0 || elapsed < least {
			least = elapsed
		}
	}
	return least, err
}

// timeFlex builds a scanner with the given command, and checks that it finds what nano did.
func timeFlex(scratch, command, text string, want *tokens.Stream) (time.Duration, error) {
	source, binary := filepath.Join(scratch, "tiger.c"), filepath.Join(scratch, "tiger")
	if _, err := measure.Run(flexSpec, append(strings.Fields(command), "-o", source)...); err != nil {
		return 0, err
	}
	if _, err := measure.Run("", "cc", "-O2", "-o", binary, source); err != nil {
		return 0, err
	}
	usage, err := measure.Run(text, binary, strconv.Itoa(rounds))
	if err != nil {
		return 0, err
	}
	var count, symbols int
	var least time.Duration
	if _, err := fmt.Sscan(usage.Stdout, &count, &symbols, &least); err != nil || count != len(want.Tokens) || symbols != len(want.Symbols) {
		return 0, fmt.Errorf("%s printed %q, and nano found %d tokens and %d symbols", command, usage.Stdout, len(want.Tokens), len(want.Symbols))
	}
	return least, nil
}
