package nano_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"testing/fstest"

	"github.com/nano/nano"
	"github.com/nano/nano/ir"
	"github.com/nano/nano/ir/dialects/core"
)

func Example() {
	pipeline, err := nano.Load("tiger", nano.Options{Opt: 2})
	if err != nil {
		log.Fatal(err)
	}
	assembly, err := pipeline.Compile(context.Background(), "sum.tig", []byte("printi(1 + 2)"), nano.Job{})
	if err != nil {
		log.Fatal(err)
	}
	status, err := assembly.Run(nano.Process{Stdout: os.Stdout})
	fmt.Println("", status, err)
	// Output: 3 0 <nil>
}

// The specs can be anywhere, such as in memory. These make each sum a product.
func ExampleLoadFS() {
	files := fstest.MapFS{
		"pipeline.yaml": {Data: []byte("extends: tiger\nedit: [{insert: {name: times, use: rewrite, spec: times.yaml, in: core, out: core}, after: desugar}]")},
		"times.yaml":    {Data: []byte("rules: [{name: times, match: (add a b), to: (mul a b)}]")},
	}
	pipeline, err := nano.LoadFS(files, "pipeline.yaml", nano.Options{})
	if err != nil {
		log.Fatal(err)
	}
	rewritten, err := pipeline.Compile(context.Background(), "sum.tig", []byte("6 + 7"), nano.Job{StopAfter: "times"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rewritten.Tree())
	// Output: (program (mul (int 6) (int 7)))
}

// A run can stop after any pass, and another can take up its dump.
func ExamplePipeline_Compile() {
	pipeline, err := nano.Load("tiger", nano.Options{})
	if err != nil {
		log.Fatal(err)
	}
	desugared, err := pipeline.Compile(context.Background(), "minus.tig", []byte("-2"), nano.Job{StopAfter: "desugar"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(desugared.Dialect(), desugared.Tree())

	dump, err := desugared.Text()
	if err != nil {
		log.Fatal(err)
	}
	_, err = pipeline.Compile(context.Background(), "minus.json", dump, nano.Job{
		StartAfter: "desugar", StopAfter: "typecheck",
		Observe: func(r *nano.Result) error {
			fmt.Println(r.Pass(), "gives", r.Dialect())
			return nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// core (program (sub (int 0) (int 2)))
	// resolve gives bound
	// typecheck gives typed
}

func ExampleDiagnostics() {
	pipeline, err := nano.Load("tiger", nano.Options{})
	if err != nil {
		log.Fatal(err)
	}
	_, err = pipeline.Compile(context.Background(), "typo.tig", []byte("prnt(\"hello\")"), nano.Job{})
	for _, d := range nano.Diagnostics(err) {
		fmt.Println(d.File, d.Line, d.Column, d.Class, d.Message)
	}
	// Output: typo.tig 1 1 scope the function prnt is not declared; did you mean print?
}

// This pass refuses a division by a literal zero. The pipeline file inserts it after desugar.
func ExampleRegister() {
	nano.Register(nano.Pass{Name: "refuse-zero", In: "core", Run: func(c *nano.Context, program *ir.Node) (_ *ir.Node, err error) {
		program.Walk(func(n *ir.Node) bool {
			if n.Op != core.OpDiv {
				return err == nil
			}
			if divisor := core.AsArithmetic(n).Right(); divisor.Op == core.OpInt && core.AsInt(divisor).Value() == 0 {
				err = c.Errorf(divisor, "this divides by zero")
			}
			return true
		})
		return program, err
	}})
	pipeline, err := nano.Load("driver/testdata/refuse-zero.yaml", nano.Options{})
	if err != nil {
		log.Fatal(err)
	}
	_, err = pipeline.Compile(context.Background(), "zero.tig", []byte("printi(7 / 0)"), nano.Job{})
	fmt.Println(err)
	// Output: zero.tig:1:12: error: this divides by zero [type]
}
