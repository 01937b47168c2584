package spec

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
)

// MaxValues is how many values a spec may hold once its aliases are expanded.
const MaxValues = 1_000_000

// Parse parses one YAML document and checks its version.
func Parse(source *diag.File) (*File, error) {
	file := &File{File: source}
	document, second, err := readDocuments(source.Text)
	if err != nil {
		return nil, syntaxError(source, err)
	}
	if document.IsZero() {
		return nil, source.Errorf(diag.Span{}, diag.Spec, "the file is empty")
	}
	hasSecond := len(second.Content) > 0 && second.Content[0].Tag != "!!null"
	if hasSecond {
		return nil, Node{Place{file, &second}}.Errorf("a spec is one YAML document, and a second starts here")
	}
	file.Root = Node{Place{file, document.Content[0]}}
	v := &validator{file: file, sizes: map[*yaml.Node]int{}}
	if _, err := v.validate(document.Content[0]); err != nil {
		return nil, err
	}
	return file, file.takeVersion()
}

// CheckSyntax finds only what is wrong in any YAML, for a file that may be no spec.
func CheckSyntax(source *diag.File) error {
	if _, _, err := readDocuments(source.Text); err != nil {
		return syntaxError(source, err)
	}
	return nil
}

// readDocuments reads the first two documents of a text. One that is not there stays zero.
func readDocuments(text string) (first, second yaml.Node, err error) {
	// YAML forbids form feeds, which editors put between pages. A space keeps the offsets.
	decoder := yaml.NewDecoder(strings.NewReader(strings.ReplaceAll(text, "\f", " ")))
	err = decoder.Decode(&first)
	if err == nil {
		err = decoder.Decode(&second)
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return first, second, err
}

func (f *File) takeVersion() error {
	root := f.Root.yaml
	if root.Kind != yaml.MappingNode {
		return f.Root.mismatch("keys and values, starting with version: 1")
	}
	for i := 0; i < len(root.Content); i += 2 {
		if root.Content[i].Value != "version" {
			continue
		}
		var version int
		value := f.Root.child(root.Content[i+1])
		if err := value.Decode(&version); err != nil {
			return err
		}
		if version < 1 || version > Version {
			return value.Errorf("%s", UnknownVersion(version))
		}
		root.Content = append(root.Content[:i:i], root.Content[i+2:]...)
		break
	}
	return nil
}

// UnknownVersion words the refusal of a format that this release does not read.
func UnknownVersion(version int) string {
	message := "format version " + strconv.Itoa(version)
	if version < 1 {
		return message + " does not exist; the first is 1"
	}
	return message + " needs a newer nano; this one reads up to version " + strconv.Itoa(Version)
}

// validator makes the checks that decoding into yaml.Node skips.
type validator struct {
	file  *File
	sizes map[*yaml.Node]int // of anchored nodes; absent while they are still open
}

func (v *validator) validate(y *yaml.Node) (size int, err error) {
	at := Place{v.file, y}
	if y.Kind == yaml.AliasNode {
		size, closed := v.sizes[y.Alias]
		if !closed {
			return 0, at.Errorf("the alias *%s stands inside the value that it names", y.Value)
		}
		return size, nil
	}
	if !v.file.Builtin() {
		if err := checkSpelling(at); err != nil {
			return 0, err
		}
	}
	size = 1
	for _, child := range y.Content {
		n, err := v.validate(child)
		if err != nil {
			return 0, err
		}
		size += n
		if size > MaxValues {
			return 0, at.Errorf("with its aliases expanded this holds more than the limit of %d values", MaxValues)
		}
	}
	if y.Anchor != "" {
		v.sizes[y] = size
	}
	return size, checkKeys(at)
}

// checkSpelling catches unquoted text of which YAML would silently drop a part.
func checkSpelling(at Place) error {
	y := at.yaml
	if y.Kind != yaml.ScalarNode && y.Style&yaml.TaggedStyle == 0 {
		return nil
	}
	written := at.File.Text[min(at.start(), len(at.File.Text)):]
	if y.Style&yaml.TaggedStyle != 0 || strings.HasPrefix(written, "!") {
		return at.Errorf("YAML reads a leading ! as a tag and drops it; quote it")
	}
	if y.Style != 0 {
		return nil
	}
	comment, hasComment := strings.CutPrefix(written, y.Value+" #")
	if hasComment && comment != "" && comment[0] > ' ' {
		return at.Errorf("YAML reads the # after this as a comment; quote it, or put a space after the #")
	}
	if strings.IndexAny(y.Value, "‘’“”") == 0 {
		return at.Errorf("this starts with a curly quote, which YAML keeps as text; use ' or \"")
	}
	if strings.Contains(y.Value, "\u00a0") {
		return at.Errorf("this holds a no-break space, which YAML keeps as text; use a plain space, or quote it")
	}
	return nil
}

func checkKeys(at Place) error {
	if at.yaml.Kind != yaml.MappingNode {
		return nil
	}
	seen := make(map[string]*yaml.Node, len(at.yaml.Content)/2)
	for i := 0; i < len(at.yaml.Content); i += 2 {
		key := at.yaml.Content[i]
		if key.Kind != yaml.ScalarNode {
			return Node{Place{at.File, key}}.mismatch("a key")
		}
		if first, ok := seen[key.Value]; ok {
			return Place{at.File, key}.Errorf("the key %s is given twice", key.Value).
				Also(Place{at.File, first}.Span(), "the first is here")
		}
		seen[key.Value] = key
	}
	return nil
}
