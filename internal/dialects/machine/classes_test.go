package machine_test

import (
	"strings"
	"testing"
)

// withFloats makes a program in which some lines are the body of a function of a word and a float.
func withFloats(body string) string {
	return "floats\nfunction f.1 params 1 float 1\nstart.1:\n" + strings.ReplaceAll(body, "; ", "\n") +
		"\nfunction main\nstart.1:\nUNREACHABLE\n"
}

func TestInvariantsOfClasses(t *testing.T) {
	for after, breaches := range map[string][]breach{
		"select": {
			{"add.d %a.2, $f12, $f12*; RETURN 0, 0", "%a.2 is of the class register, and here add.d takes the class float"},
			{"addu %a:f32.2, $a0, $a0*; RETURN 0, 0", "%a:f32.2 is of the class float, and here addu takes the class register"},
			{"COPY %a.2, $f12*; RETURN 0, 0", "$f12 is of the class float, and here COPY takes the class register"},
			{"COPY %a:f64.2, $f14*; RETURN 0, 0", "$f14 has no value here"},
			{"RETURN 0, 1*", "$f0 has no value here"},
			{"CALL @f.1, 1, 0*; RETURN 0, 0", "f.1 takes 1 argument, and 1 of the class float"},
			{"ARGUMENT [0], $f12*; CALL @f.1, 9, 0; RETURN 0, 0", "no call in this block takes this argument"},
		},
		"color": {
			{"COPY $t4<a:f64.2>, $f12*; RETURN 0, 0", "%a:f64.2 needs a register of the class float, not $t4"},
			{"COPY $f5<a:f32.2>, $f12*; RETURN 0, 0", "$f5 is a part of $f4, not a register of its own"},
			{"SPILL [0], $f12; RELOAD $t4, [0]*; RETURN 0, 0", "slot 0 is for the class float, so it cannot hold $t4 too"},
			{"COPY $f4<a:f64.2>, $f12; CALL @main, 0, 0*; COPY $f0, $f4<a:f64.2>; RETURN 0, 1", "this overwrites $f4"},
		},
		"interference": {
			{"live-in:; COPY %a:f64.2, $f12; neg.d %b:f64.3, %a:f64.2*; add.d $f0, %a:f64.2, %b:f64.3; RETURN 0, 1; live-out:",
				"%b:f64.3 is written while %a:f64.2 is live"},
		},
	} {
		for _, b := range breaches {
			t.Run(b.want, func(t *testing.T) { checkBreach(t, "spim", after, withFloats(b.body), b.want) })
		}
	}
	checkBreach(t, "spim", "select", "function main\nstart.1:\nCOPY %a:f64.1, %b:f64.2*\nUNREACHABLE", "must start with the line floats")
}
