package jvm

import (
	"maps"
	"slices"
	"strings"
)

// codeWriter writes the attribute Code of a method: its bytes, catches, line numbers and stack maps.
// It leaves out instructions that nothing reaches, for which no types could be given.
type codeWriter struct {
	*inference
	pool *Pool
	// offsets has where each instruction starts, and then where the code ends.
	offsets []int
}

const (
	wideCode  = 196
	ldcWCode  = 19
	lastShort = 255 // the last entry of the pool that a plain ldc reaches
)

func (w *codeWriter) write() []byte {
	// A branch takes the same room wherever it goes, so a first try finds the offsets for the second.
	w.offsets = make([]int, len(w.method.Code)+1)
	w.instructions(false)
	code := w.instructions(true)
	limits := w.method.Limits
	if len(code) > MaxCodeBytes {
		w.err = nil
		w.fail("it takes %d bytes, and the JVM allows %d", len(code), MaxCodeBytes)
	}
	count := max(limits.Stack, limits.Locals, len(w.method.Catches))
	if count > maxCount {
		w.fail("it needs %d locals, words of stack or catches, and the JVM allows %d", count, maxCount)
	}
	out := u4(u2(nil, limits.Stack, limits.Locals), len(code))
	out = append(append(out, code...), w.catches()...)
	return w.pool.attributes(out, attribute{"LineNumberTable", w.lines()}, attribute{"StackMapTable", w.stackMaps()})
}

func (w *codeWriter) instructions(knowsOffsets bool) (code []byte) {
	for i, in := range w.method.Code {
		w.offsets[i] = len(code)
		switch {
		case !w.isReached[i]:
		case in.IsBranch() && knowsOffsets:
			code = w.branch(code, in, w.offsetOf(in.Operands[0])-len(code))
		case in.IsBranch():
			code = w.branch(code, in, 0)
		default:
			code = w.instruction(code, in)
		}
	}
	w.offsets[len(w.method.Code)] = len(code)
	return code
}

func (w *codeWriter) offsetOf(label string) int { return w.offsets[w.labels[label]] }

func (w *codeWriter) branch(code []byte, in Instr, distance int) []byte {
	code = append(code, in.Op.code)
	if in.Op.Name == "goto_w" {
		return u4(code, distance)
	}
	if distance > MaxBranchBytes || distance < -MaxBranchBytes-1 {
		w.fail("%s goes %d bytes, and reaches only %d", in, distance, MaxBranchBytes)
	}
	return u2(code, distance)
}

func (w *codeWriter) instruction(code []byte, in Instr) []byte {
	index := w.pool.operand(in)
	if index != 0 {
		switch {
		case in.Op.Operand != ConstantOperand:
			return u2(append(code, in.Op.code), index)
		case index > lastShort:
			return u2(append(code, ldcWCode), index)
		}
		return append(code, in.Op.code, byte(index))
	}
	if in.Op.Operand == ElementOperand {
		_, element, _ := elementType(in.Operands[0])
		return append(code, in.Op.code, element)
	}
	if in.needsWide() {
		code = append(code, wideCode)
	}
	code = append(code, in.Op.code)
	for i := range in.Op.Operand.Count() {
		if in.needsWide() || in.Op.Operand == ShortOperand {
			code = u2(code, in.number(i))
		} else {
			code = append(code, byte(in.number(i)))
		}
	}
	return code
}

// table collects the entries of a list that starts with their count.
type table struct {
	count   int
	entries []byte
}

func (t *table) add(entry []byte) {
	t.count++
	t.entries = append(t.entries, entry...)
}

func (t *table) bytes() []byte { return append(u2(nil, t.count), t.entries...) }

func (t *table) bytesUnlessEmpty() []byte {
	if t.count == 0 {
		return nil
	}
	return t.bytes()
}

func (w *codeWriter) catches() []byte {
	var catches table
	for _, c := range w.method.Catches {
		from, to := w.offsetOf(c.From), w.offsetOf(c.To)
		if from < to {
			catches.add(u2(nil, from, to, w.offsetOf(c.Handler), w.pool.class(c.Class)))
		}
	}
	return catches.bytes()
}

// lines gives 65,535 for any line after that one.
func (w *codeWriter) lines() []byte {
	var lines table
	last := 0
	for i, in := range w.method.Code {
		if w.isReached[i] && in.Line != 0 && in.Line != last {
			lines.add(u2(nil, w.offsets[i], min(in.Line, maxCount)))
			last = in.Line
		}
	}
	return lines.bytesUnlessEmpty()
}

// The kinds of stack map that nano writes. The first two keep the locals of the map before.
const (
	emptyStackMap = 251
	oneValueMap   = 247
	fullMap       = 255
)

// stackMaps gives the types at each place that a branch or a catch goes to.
func (w *codeWriter) stackMaps() []byte {
	// Of labels that stand together, the last has the frame that holds for them all.
	frames := map[int]*frame{}
	for _, label := range slices.Sorted(maps.Keys(w.frames))[1:] {
		frames[w.offsets[label]] = w.frames[label]
	}
	var stackMaps table
	before, beforeOffset := w.frames[-1], -1
	for _, offset := range slices.Sorted(maps.Keys(frames)) {
		f, gap := frames[offset], offset-beforeOffset-1
		stack := w.types(f.stack)
		hasSameLocals := slices.Equal(f.locals, before.locals)
		switch {
		case hasSameLocals && stack.count == 0:
			stackMaps.add(u2([]byte{emptyStackMap}, gap))
		case hasSameLocals && stack.count == 1:
			stackMaps.add(append(u2([]byte{oneValueMap}, gap), stack.entries...))
		default:
			stackMaps.add(slices.Concat(u2([]byte{fullMap}, gap), w.types(f.locals).bytes(), stack.bytes()))
		}
		before, beforeOffset = f, offset
	}
	return stackMaps.bytesUnlessEmpty()
}

// types has an entry for each value, so one for both words of a double.
func (w *codeWriter) types(words []string) *table {
	const objectTag, unbornTag = 7, 8
	tags := []string{top, "I", "F", "D", "J", null}
	types := &table{}
	for _, t := range words {
		switch {
		case t == half:
		case slices.Contains(tags, t):
			types.add([]byte{byte(slices.Index(tags, t))})
		case strings.HasPrefix(t, unborn):
			index, _ := newIndex(t)
			types.add(u2([]byte{unbornTag}, w.offsets[index]))
		default:
			types.add(u2([]byte{objectTag}, w.pool.class(ClassOfType(t))))
		}
	}
	return types
}
