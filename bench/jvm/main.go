// Command jvm races nano's jars against javac's classes, on programs that are both MiniJava and Java.
// Each figure is the CPU time of the quickest of some runs, start-up included, and every output is checked.
//
//	go run ./bench/jvm [-rounds 5]
package main

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"strings"

	"github.com/nano/nano/bench/internal/measure"
)

var (
	rounds = flag.Int("rounds", 5, "how many times to run each program")
	match  = flag.String("match", "*", "take only the programs whose names fit this `pattern`")
)

func main() {
	measure.Main(func(b measure.Bench) error {
		programs, _ := filepath.Glob("bench/jvm/programs/" + *match + ".java")
		others, _ := filepath.Glob("bench/collector/" + *match + ".java")
		programs = append(programs, others...)
		if len(programs) == 0 || *rounds < 1 {
			return fmt.Errorf("there is nothing to run")
		}
		fmt.Printf("%-10s %8s %8s %6s\n", "", "javac", "nano", "ratio")
		product := 1.0
		for _, program := range programs {
			ratio, err := race(b, program)
			if err != nil {
				return err
			}
			product *= ratio
		}
		fmt.Printf("%-28s %6.2f\n", "geometric mean", math.Pow(product, 1/float64(len(programs))))
		return nil
	})
}

func race(b measure.Bench, program string) (ratio float64, err error) {
	name := strings.TrimSuffix(filepath.Base(program), ".java")
	classes, jar := filepath.Join(b.Scratch, name), filepath.Join(b.Scratch, name+".jar")
	for _, build := range [][]string{{"javac", "-d", classes, program}, {b.Nano, "build", "-O2", "--target", "jvm", program, "-o", jar}} {
		if _, err := measure.Run("", build...); err != nil {
			return 0, err
		}
	}
	runs, err := measure.Best(*rounds, "", []string{"java", "-cp", classes, name}, []string{"java", "-jar", jar})
	if err != nil {
		return 0, err
	}
	javac, nano := runs[0], runs[1]
	if javac.Stdout != nano.Stdout {
		return 0, fmt.Errorf("%s prints %q from javac's classes, and %q from nano's", name, javac.Stdout, nano.Stdout)
	}
	ratio = nano.CPU.Seconds() / javac.CPU.Seconds()
	fmt.Printf("%-10s %6.2f s %6.2f s %6.2f\n", name, javac.CPU.Seconds(), nano.CPU.Seconds(), ratio)
	return ratio, nil
}
