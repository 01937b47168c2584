package jvm

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/nano/nano/internal/base/diag"
)

// How instructions, constants and descriptors are spelled.

const stringType = "Ljava/lang/String;"

// Words cuts a line at blanks, as far as any comment. A string in quotes is one word.
func Words(line string) (words []string) {
	for {
		line = strings.TrimLeft(line, " \t")
		if line == "" || line[0] == ';' {
			return words
		}
		end := strings.IndexAny(line+" ", " \t")
		if line[0] == '"' {
			end = endOfString(line)
		}
		words, line = append(words, line[:end]), line[end:]
	}
}

func endOfString(line string) int {
	for i := 1; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(line)
}

// ParseInstr reads the words of an instruction or of a label.
func ParseInstr(words []string) (Instr, error) {
	if len(words) == 0 {
		return Instr{}, errors.New("an instruction is wanted here")
	}
	label, isLabel := strings.CutSuffix(words[0], ":")
	if isLabel && len(words) == 1 && isName(label) {
		return Label(label), nil
	}
	in := Instr{Op: OpcodeNamed(words[0])}
	if in.Op == nil {
		return in, errors.New(Unknown(words[0]))
	}
	count := in.Op.Operand.Count()
	if len(words)-1 != count {
		return in, fmt.Errorf("%s takes %s", in.Op.Name, diag.Count(count, "operand"))
	}
	copy(in.Operands[:], words[1:])
	wanted := in.checkOperands()
	if wanted != "" {
		return in, fmt.Errorf("%s takes %s", in.Op.Name, wanted)
	}
	return in, nil
}

// Count is how many words the operand takes.
func (o Operand) Count() int {
	switch o {
	case NoOperand:
		return 0
	case IncrementOperand, FieldOperand:
		return 2
	}
	return 1
}

// checkOperands says what the operands should be, if they are not.
func (in Instr) checkOperands() (wanted string) {
	first, second := in.Operands[0], in.Operands[1]
	ok := true
	switch in.Op.Operand {
	case SlotOperand:
		ok, wanted = isBetween(first, 0, maxSlot), "the number of a local"
	case IncrementOperand:
		ok, wanted = isBetween(first, 0, maxSlot) && isBetween(second, math.MinInt16, math.MaxInt16), "the number of a local, and an integer of 16 bits"
	case ByteOperand:
		ok, wanted = isBetween(first, math.MinInt8, math.MaxInt8), "an integer of 8 bits"
	case ShortOperand:
		ok, wanted = isBetween(first, math.MinInt16, math.MaxInt16), "an integer of 16 bits"
	case ConstantOperand, WideOperand:
		_, ok = parseConstant(in)
		wanted = `a constant: 1, 1.5F or "text" for ldc, and 1.5 or 1L for ldc2_w`
	case LabelOperand:
		ok, wanted = isName(first), "a label"
	case ClassOperand:
		ok, wanted = isClassName(first) || in.Op.Name != "new" && strings.HasPrefix(first, "[") && isFieldType(first), "a class"
	case ElementOperand:
		_, _, ok = elementType(first)
		wanted = "int, float, double or byte"
	case FieldOperand:
		member := in.Member()
		ok, wanted = isClassName(member.Class) && isName(member.Name) && isFieldType(second), "a field and its type, such as Main/count I"
	case MethodOperand:
		member := in.Member()
		ok, wanted = isClassName(member.Class) && isSignature(member.Name+member.Descriptor), "a method, such as Main/gcd(II)I"
	}
	if ok {
		return ""
	}
	return wanted
}

// maxSlot is far above what a class file holds, so that a function can be measured before it is split.
const maxSlot = 1 << 24

// isBetween refuses a leading zero, which Jasmin would take for octal.
func isBetween(word string, low, high int) bool {
	n, err := strconv.Atoi(word)
	return err == nil && n >= low && n <= high && strconv.Itoa(n) == word
}

func isName(word string) bool {
	for i, r := range word {
		isLetter := r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r == '_' || r == '$'
		if !isLetter && (i == 0 || r < '0' || r > '9') {
			return false
		}
	}
	return word != ""
}

func isClassName(word string) bool {
	for part := range strings.SplitSeq(word, "/") {
		if !isName(part) {
			return false
		}
	}
	return true
}

func isSignature(word string) bool {
	name, descriptor := splitSignature(word)
	_, result, ok := splitDescriptor(descriptor)
	return ok && (isName(name) || name == constructor && result == "V" || word == initialization)
}

func isFieldType(word string) bool { return word != "" && typeLength(word) == len(word) }

// MaxDimensions is how deeply array types nest.
const MaxDimensions = 255

// typeLength measures the descriptor at the start of a text, or gives 0.
func typeLength(text string) int {
	element := strings.TrimLeft(text, "[")
	dimensions := len(text) - len(element)
	switch {
	case element == "" || dimensions > MaxDimensions:
		return 0
	case strings.Contains("IFDJBCZ", element[:1]):
		return dimensions + 1
	}
	end := strings.IndexByte(element, ';')
	if element[0] != 'L' || end < 0 || !isClassName(element[1:end]) {
		return 0
	}
	return dimensions + end + 1
}

// splitDescriptor takes apart that of a method, such as (I[D)V.
func splitDescriptor(descriptor string) (params []string, result string, ok bool) {
	rest, ok := strings.CutPrefix(descriptor, "(")
	for length := typeLength(rest); length > 0; length = typeLength(rest) {
		params, rest = append(params, rest[:length]), rest[length:]
	}
	result, isClosed := strings.CutPrefix(rest, ")")
	return params, result, ok && isClosed && (result == "V" || isFieldType(result))
}

// Width is how many words a value of some type takes, on the stack or among the locals.
func Width(descriptor string) int {
	switch descriptor {
	case "V":
		return 0
	case "D", "J":
		return 2
	}
	return 1
}

func widthOfAll(descriptors []string) (width int) {
	for _, d := range descriptors {
		width += Width(d)
	}
	return width
}

// typeOfClass gives the descriptor for a class, which may be that of an array.
func typeOfClass(class string) string {
	if strings.HasPrefix(class, "[") {
		return class
	}
	return "L" + class + ";"
}

// ClassOfType is the inverse of typeOfClass.
func ClassOfType(descriptor string) string {
	if strings.HasPrefix(descriptor, "L") {
		return descriptor[1 : len(descriptor)-1]
	}
	return descriptor
}

// elementType gives the descriptor and the code for the operand of a newarray.
func elementType(word string) (descriptor string, code byte, ok bool) {
	switch word {
	case "float":
		return "F", 6, true
	case "double":
		return "D", 7, true
	case "byte":
		return "B", 8, true
	}
	return "I", 10, word == "int"
}
