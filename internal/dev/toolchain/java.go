package toolchain

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// JavaTools are the commands that RunJava needs.
var JavaTools = []string{"javac", "java"}

// JVM runs a jar. It is not among Targets, whose programs are text. The flags only make a short run cheaper.
var JVM = Toolchain{Source: "program.jar", Steps: [][]string{
	{"java", "-Xshare:auto", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-jar", "program.jar"},
}}

// javaRunner runs the programs in the packages p0, p1 and so on. After each it prints a line with the status that nano would give.
const javaRunner = `
class Runner {
    public static void main(String[] args) throws Throwable {
        System.setOut(new java.io.PrintStream(new java.io.BufferedOutputStream(System.out)));
        for (int i = 0; i < Integer.parseInt(args[0]); i++) {
            var main = Class.forName("p" + i + ".Main").getMethod("main", String[].class);
            main.setAccessible(true);
            System.out.println("exit " + run(main));
        }
        System.out.flush();
    }

    static int run(java.lang.reflect.Method main) throws Throwable {
        try {
            try {
                main.invoke(null, (Object) new String[0]);
                return 0;
            } catch (java.lang.reflect.InvocationTargetException e) {
                throw e.getCause();
            }
        } catch (NullPointerException | ArrayIndexOutOfBoundsException | NegativeArraySizeException e) {
            return 120;
        }
    }
}`

// RunJava runs programs that print only numbers, and whose main class is Main. A JVM is slow to start, so they share one.
func RunJava(sources []string) (outcomes []Outcome, err error) {
	dir, err := os.MkdirTemp("", "nano-java")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()

	files := map[string]string{"Runner.java": javaRunner}
	for i, source := range sources {
		files[fmt.Sprintf("p%d.java", i)] = fmt.Sprintf("package p%d; %s", i, source)
	}
	compile := []string{"javac", "-J-XX:TieredStopAtLevel=1", "-d", "."}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			return nil, err
		}
		compile = append(compile, name)
	}
	var last Outcome
	for _, step := range [][]string{compile, {"java", "-cp", ".", "Runner", strconv.Itoa(len(sources))}} {
		last, err = command(dir, step, "")
		if err != nil {
			return nil, err
		}
		if last.Exit != 0 {
			return nil, fmt.Errorf("%s failed:\n%.2000s", step[0], last.Stderr)
		}
	}
	return splitOutcomes(last.Stdout, len(sources))
}

func splitOutcomes(output string, count int) ([]Outcome, error) {
	outcomes := make([]Outcome, count)
	for i := range outcomes {
		stdout, rest, _ := strings.Cut(output, "exit ")
		line, rest, _ := strings.Cut(rest, "\n")
		status, err := strconv.Atoi(line)
		if err != nil {
			return nil, fmt.Errorf("java gave no status for program %d of %d", i+1, count)
		}
		outcomes[i], output = Outcome{Stdout: stdout, Exit: status}, rest
	}
	return outcomes, nil
}
