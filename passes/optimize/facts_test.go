//go:build slowbuild

package optimize

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/nano/nano/internal/dialects/ssa"
	"github.com/nano/nano/ir"
)

// edgyWord is near a place where something wraps or changes sign.
func edgyWord(r *rand.Rand) int32 {
	return []int32{0, 0, 0, 31, 1 << 16, 1 << 30, math.MaxInt32, r.Int32()}[r.IntN(8)]*(1-2*r.Int32N(2)) + r.Int32N(7) - 3
}

func isArithmetic(op ssa.Op) bool { return op.IsOperator() && !op.IsComparison() }

func randomOp(r *rand.Rand, wanted func(ssa.Op) bool) ssa.Op {
	for {
		op := ssa.Op(r.IntN(int(ssa.Ops)))
		if wanted(op) {
			return op
		}
	}
}

func TestOperatorPropertiesAgreeWithTheirMeanings(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	operate := func(op ssa.Op, a, b int32) int32 {
		result, _ := fold(op, a, b)
		return result
	}
	for range 20_000 {
		op, a, b := randomOp(r, ssa.Op.IsOperator), edgyWord(r), edgyWord(r)
		result := operate(op, a, b)
		if op.IsCommutative() && operate(op, b, a) != result {
			t.Fatalf("%s does not commute on %d and %d", op.Form(), a, b)
		}
		if op.IsComparison() && (operate(op.Negated(), a, b) == result || operate(op.Mirrored(), b, a) != result) {
			t.Fatalf("%s has the wrong negation or mirror image on %d and %d", op.Form(), a, b)
		}
	}
}

func TestIntervalsHoldEveryResult(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	around := func() (interval, int32) {
		words := []int32{edgyWord(r), edgyWord(r), edgyWord(r)}
		slices.Sort(words)
		return interval{words[r.IntN(2)], words[1+r.IntN(2)]}, words[1]
	}
	for range 300_000 {
		op := randomOp(r, isArithmetic)
		as, a := around()
		bs, b := around()
		if result, ok := fold(op, a, b); ok && (result < intervalOf(op, as, bs).lo || result > intervalOf(op, as, bs).hi) {
			t.Fatalf("(%s %d %d) is %d, but of %v and %v it gives %v", op.Form(), a, b, result, as, bs, intervalOf(op, as, bs))
		}
	}
}

// Told only what is true of some words, the facts must prove nothing that is false of them.
func TestFactsProveOnlyTruths(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	proofs := 0
	for range 10_000 {
		s := facts{Editor: new(ssa.Editor)}
		s.Open(&ssa.Func{Values: []ssa.Value{{}}})
		words, start := []int32{0}, edgyWord(r)
		add := func(v ssa.Value, word int32) ssa.ID {
			words = append(words, word)
			return s.New(v)
		}
		for range 3 {
			word := []int32{start + r.Int32N(3), edgyWord(r)}[r.IntN(2)]
			param := add(ssa.Value{Op: ssa.Param}, word)
			for _, k := range []int32{r.Int32N(5) - 2, edgyWord(r)} {
				add(ssa.Value{Op: ssa.Add, Args: [2]ssa.ID{param, add(ssa.Value{Op: ssa.Const, Aux: k}, k)}}, word+k)
			}
		}
		s.reset()
		for range 24 {
			op, a, b := randomOp(r, ssa.Op.IsComparison), ssa.ID(1+r.IntN(len(words)-1)), ssa.ID(1+r.IntN(len(words)-1))
			if !compare(op, words[a], words[b]) {
				op = op.Negated()
			}
			if s.proves(op.Negated(), a, b) {
				t.Fatalf("(%s %d %d) holds, but its opposite is proved of %v", op.Form(), words[a], words[b], words)
			}
			proofs += int(boolToInt(s.proves(op, a, b)))
			s.assume(op, a, b)
		}
	}
	if proofs < 50_000 {
		t.Errorf("only %d proofs were found", proofs)
	}
}

func TestOrderedMovesActAllAtOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 2000 {
		const temps = 7
		words := []int32{0, 1, 2, 3, 4, 5, 6}
		want, moves := slices.Clone(words), []move(nil)
		for _, to := range r.Perm(temps) {
			if from := r.Int32N(temps); from != int32(to) {
				want[to], moves = from, append(moves, move{to: ir.Name{ID: int32(to)}, from: ir.Name{ID: from}})
			}
		}
		orderMoves(slices.Clone(moves), func(ir.Name) ir.Name {
			words = append(words, -1)
			return ir.Name{ID: int32(len(words) - 1)}
		}, func(to, from ir.Name) { words[to.ID] = words[from.ID] })
		if !slices.Equal(words[:temps], want) {
			t.Fatalf("%v gives %v, want %v", moves, words, want)
		}
	}
}
