package jvm

import (
	"math"
	"strconv"
	"strings"
)

// The part of Java's library that the interpreter has, which is what the built-in target calls.

const standardError = 2

func (m *machine) nativeField(member Member) *word {
	file, ok := map[string]int{
		"java/lang/System/in":                          0,
		"java/io/FileDescriptor/out":                   1,
		"java/io/FileDescriptor/err":                   standardError,
		"java/nio/charset/StandardCharsets/ISO_8859_1": 0,
	}[member.Class+"/"+member.Name]
	if !ok {
		m.lacks(member)
	}
	return &word{ref: &object{descriptor: member.Descriptor, number: file}}
}

func (m *machine) native(member Member) func([]word) word {
	name := strings.TrimPrefix(member.Class, "java/") + "/" + member.Name + member.Descriptor
	name = strings.ReplaceAll(name, "java/lang/", "")
	for _, natives := range []map[string]func([]word) word{m.stringNatives(), m.streamNatives(), m.otherNatives()} {
		if natives[name] != nil {
			return natives[name]
		}
	}
	m.lacks(member)
	return nil
}

func (m *machine) newString(text string) word {
	if len(text) > 1 {
		m.claim(4 + len(text))
	}
	return word{ref: &object{descriptor: stringType, text: text}}
}

// shortString makes a string that other targets would not put on the heap.
func shortString(text string) word { return word{ref: &object{descriptor: stringType, text: text}} }

func (m *machine) stringNatives() map[string]func([]word) word {
	const outOfRange = "StringIndexOutOfBoundsException"
	return map[string]func(w []word) word{
		"lang/String/length()I":             func(w []word) word { return intWord(int32(len(w[0].ref.text))) },
		"lang/String/equals(LObject;)Z":     func(w []word) word { return truth(w[1].ref != nil && w[0].ref.text == w[1].ref.text) },
		"lang/String/startsWith(LString;)Z": func(w []word) word { return truth(strings.HasPrefix(w[0].ref.text, w[1].ref.text)) },
		"lang/String/compareTo(LString;)I":  func(w []word) word { return intWord(int32(strings.Compare(w[0].ref.text, w[1].ref.text))) },
		"lang/String/valueOf(C)LString;":    func(w []word) word { return shortString(string([]byte{byte(w[0].bits)})) },
		"lang/String/valueOf(I)LString;":    func(w []word) word { return shortString(strconv.Itoa(int(w[0].int()))) },
		"lang/String/concat(LString;)LString;": func(w []word) word {
			if w[0].ref.text == "" || w[1].ref.text == "" {
				return shortString(w[0].ref.text + w[1].ref.text)
			}
			return m.newString(w[0].ref.text + w[1].ref.text)
		},
		"lang/String/charAt(I)C": func(w []word) (code word) {
			text, index := w[0].ref.text, int(w[1].int())
			if m.require(index >= 0 && index < len(text), outOfRange) {
				code = intWord(int32(text[index]))
			}
			return code
		},
		"lang/String/substring(II)LString;": func(w []word) (part word) {
			text, start, end := w[0].ref.text, int(w[1].int()), int(w[2].int())
			if m.require(0 <= start && start <= end && end <= len(text), outOfRange) {
				part = m.newString(text[start:end])
			}
			return part
		},
		"lang/String/getBytes(Ljava/nio/charset/Charset;)[B": func(w []word) word {
			array := &object{descriptor: "[B", numbers: make([]uint64, len(w[0].ref.text))}
			fillWithBytes(array, w[0].ref.text)
			return word{ref: array}
		},
	}
}

func fillWithBytes(array *object, text string) {
	for i, c := range []byte(text) {
		array.numbers[i] = uint64(c)
	}
}

func (m *machine) streamNatives() map[string]func([]word) word {
	wrap := func(w []word) word {
		w[0].ref.number = w[1].ref.number
		return word{}
	}
	return map[string]func(w []word) word{
		"io/FileOutputStream/<init>(Ljava/io/FileDescriptor;)V":   wrap,
		"io/BufferedOutputStream/<init>(Ljava/io/OutputStream;)V": wrap,
		"io/OutputStream/flush()V": func([]word) word {
			m.Flush()
			return word{}
		},
		"io/OutputStream/write([B)V": func(w []word) word {
			var text []byte
			for _, c := range w[1].ref.numbers {
				text = append(text, byte(c))
			}
			if w[0].ref.number == standardError {
				m.Complain(string(text))
			} else {
				m.Print(string(text))
			}
			return word{}
		},
		"io/InputStream/read([B)I": func(w []word) word {
			text := m.Read(w[1].ref.length())
			if text == "" {
				return intWord(-1)
			}
			fillWithBytes(w[1].ref, text)
			return intWord(int32(len(text)))
		},
	}
}

func (m *machine) otherNatives() map[string]func([]word) word {
	nothing := func([]word) word { return word{} }
	fill := func(w []word) word {
		for i := range w[0].ref.length() {
			m.storeElement([]word{w[0], intWord(int32(i)), w[1]})
		}
		return word{}
	}
	return map[string]func(w []word) word{
		"lang/Object/<init>()V":         nothing,
		"lang/Object/getClass()LClass;": nothing,
		"lang/Object/toString()LString;": func(w []word) word {
			return shortString(strings.ReplaceAll(ClassOfType(w[0].ref.descriptor), "/", "."))
		},
		"lang/Math/sqrt(D)D": func(w []word) word { return doubleWord(math.Sqrt(w[0].double())) },
		"lang/Math/abs(D)D":  func(w []word) word { return doubleWord(math.Abs(w[0].double())) },
		"lang/Math/abs(F)F":  func(w []word) word { return floatWord(float32(math.Abs(float64(w[0].float())))) },

		"util/Arrays/fill([II)V": fill, "util/Arrays/fill([FF)V": fill, "util/Arrays/fill([DD)V": fill,
		"util/Arrays/fill([LObject;LObject;)V": fill,

		"lang/Runtime/getRuntime()LRuntime;": func([]word) word { return word{ref: &object{descriptor: "Ljava/lang/Runtime;"}} },
		"lang/Runtime/maxMemory()J":          nothing,
		"lang/System/exit(I)V": func(w []word) word {
			m.Exit(w[0].int())
			return word{}
		},

		// There is one thread, so to start another is to run it to its end.
		"lang/Thread/<init>(LThreadGroup;LRunnable;LString;J)V": nothing,
		"lang/Thread/start()V": m.virtualCall(Member{"java/lang/Thread", "run", "()V"}),

		// A trace has only the innermost of the program's own lines.
		"lang/Throwable/getStackTrace()[LStackTraceElement;": func(w []word) word {
			element := &object{descriptor: "Ljava/lang/StackTraceElement;", number: w[0].ref.number}
			return word{ref: &object{descriptor: "[" + element.descriptor, fields: []word{{ref: element}}}}
		},
		"lang/StackTraceElement/getClassName()LString;": func([]word) word { return m.intern(MainClass) },
		"lang/StackTraceElement/getLineNumber()I":       func(w []word) word { return intWord(int32(w[0].ref.number)) },
	}
}
