package toolchain

import "fmt"

// ocaml is the interpreter, with no warnings: MinCaml's programs are not in OCaml's style.
var ocaml = Toolchain{Source: "program.ml", Steps: [][]string{{"ocaml", "-w", "-a", "-alert", "-all", "program.ml"}}}

// OCamlTools are the commands that RunOCaml needs.
var OCamlTools = ocaml.Tools()

// MinCamlLibrary has the functions that OCaml lacks, or that read whole lines there.
const MinCamlLibrary = `let print_byte code = print_char (Char.chr code)
let read_int () = Scanf.scanf " %d" Fun.id
let read_float () = Scanf.scanf " %f" Fun.id
let () =
`

// RunOCaml runs a MinCaml program as one of OCaml. It must be valid, and run to its end.
func RunOCaml(program, stdin string) (Outcome, error) {
	outcome, err := ocaml.Run(MinCamlLibrary+program, stdin)
	if err == nil && outcome.Exit != 0 {
		err = fmt.Errorf("ocaml failed:\n%.1000s", outcome.Stderr)
	}
	return outcome, err
}
