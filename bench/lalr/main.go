// Command lalr times `nano grammar lr --method lalr` beside bison, and checks that
// they count the same states and conflicts. It takes .y files; with none it makes
// a grammar of the size and shape of PostgreSQL's.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/nano/nano/bench/internal/measure"
	"github.com/nano/nano/internal/dev/bison"
)

func main() { measure.Main(run) }

func run(b measure.Bench) error {
	paths := flag.Args()
	if len(paths) == 0 {
		paths = []string{filepath.Join(b.Scratch, "sql.y")}
		if err := os.WriteFile(paths[0], []byte(sqlLike()), 0o600); err != nil {
			return err
		}
	}
	for _, path := range paths {
		if err := compare(b, path); err != nil {
			return err
		}
	}
	return nil
}

func compare(b measure.Bench, path string) error {
	// nano exits with 1 if there are conflicts. bison spends much of its time in m4, writing
	// the parser, which nano does not do; so it is also timed with an m4 that fails at once.
	nano := []string{"sh", "-c", `"$@"; [ $? -le 1 ]`, "sh", b.Nano, "grammar", "lr", "--method", "lalr", "--format", "json", path}
	peer := []string{"bison", "-Wnone", "-o", filepath.Join(b.Scratch, "parser.c"), path}
	best, err := measure.Best(5, "", nano, peer, append([]string{"sh", "-c", `M4=/bin/false "$@"; true`, "sh"}, peer...))
	if err != nil {
		return err
	}
	var got bison.Counts
	if err := json.Unmarshal([]byte(best[0].Stdout), &got); err != nil {
		return err
	}
	want, err := bison.Count(path, "lalr", b.Scratch)
	if err != nil {
		return err
	}
	if got != want {
		return fmt.Errorf("%s: nano counts %+v and bison %+v", path, got, want)
	}
	fmt.Printf("%s: %+v\n", filepath.Base(path), got)
	for i, name := range []string{"nano", "bison", "bison without m4"} {
		fmt.Printf("  %-16s %6.3f s (%4.1fx)  %6.3f s CPU (%4.1fx)  %4d MiB\n", name, best[i].Wall.Seconds(), best[i].Wall.Seconds()/best[0].Wall.Seconds(),
			best[i].CPU.Seconds(), best[i].CPU.Seconds()/best[0].CPU.Seconds(), best[i].PeakBytes>>20)
	}
	return nil
}
