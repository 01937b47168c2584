package jvm

import (
	"strconv"

	"github.com/nano/nano/internal/dialects/jvm"
	"github.com/nano/nano/internal/pass"
)

// widen-branches, from jvm-code to jvm-code, uses goto_w for a label that is over 32 KiB away.
// No conditional branch reaches so far, so the opposite one goes over a goto_w.
//
//	ifeq End1        ifne Near1
//	                 goto_w End1
//	               Near1:
func widenBranches(_ *pass.Context, program *jvm.Program) (*jvm.Program, error) {
	return program.MapMethods(func(_ *jvm.Class, m *jvm.Method) error {
		// To widen one branch may put another's label out of reach.
		for changed := true; changed; {
			m.Code, changed = widen(m.Code)
		}
		return nil
	})
}

func widen(code []jvm.Instr) (widened []jvm.Instr, changed bool) {
	offsets := jvm.Offsets(code)
	if offsets[len(code)] <= jvm.MaxBranchBytes {
		return code, false
	}
	labels := map[string]int{}
	for i, in := range code {
		if in.IsLabel() {
			labels[in.Operands[0]] = offsets[i]
		}
	}
	count := 0
	newLabel := func() string {
		for {
			count++
			name := "Near" + strconv.Itoa(count)
			if _, isTaken := labels[name]; !isTaken {
				return name
			}
		}
	}
	wide := jvm.OpcodeNamed("goto_w")
	for i, in := range code {
		distance := labels[in.Operands[0]] - offsets[i]
		if !in.IsBranch() || in.Op == wide || max(distance, -distance) <= jvm.MaxBranchBytes {
			widened = append(widened, in)
			continue
		}
		changed = true
		far := in
		far.Op = wide
		if in.Op.Opposite == "" {
			widened = append(widened, far)
			continue
		}
		in.Op, in.Operands[0] = jvm.OpcodeNamed(in.Op.Opposite), newLabel()
		widened = append(widened, in, far, jvm.Label(in.Operands[0]))
	}
	return widened, changed
}
