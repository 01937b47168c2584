package spec

import (
	"path/filepath"
	"slices"
	"strings"
)

// MaxExtends is how long a chain of files that extend each other may be.
const MaxExtends = 64

// Descend adds the file that t refers to to a chain of files that extend each other, and refuses a cycle.
func (t Text) Descend(chain []string) ([]string, error) {
	name := filepath.Clean(t.Path())
	if slices.Contains(chain, name) {
		return nil, t.Errorf("extends goes round in a cycle: %s → %s", strings.Join(chain, " → "), name)
	}
	if len(chain) == MaxExtends {
		return nil, t.Errorf("this makes more than the limit of %d files that extend each other", MaxExtends)
	}
	return append(slices.Clip(chain), name), nil
}

// LoadChain loads a file, the one that it extends, and so on, until extends gives the zero Text.
// The last to be loaded comes first, so each file follows the one that it inherits from.
func LoadChain[T any](reference Text, extends func(*T) Text) (files []*T, err error) {
	var names []string
	for {
		names, err = reference.Descend(names)
		if err != nil {
			return nil, err
		}
		file, err := Load[T](reference)
		if err != nil {
			return nil, err
		}
		files = slices.Insert(files, 0, file)
		reference = extends(file)
		if !reference.Given() {
			return files, nil
		}
	}
}

// LoadExtended loads a file with all that it inherits merged in.
func LoadExtended[T any](reference Text, extends func(*T) Text, inherit func(file, parent *T)) (*T, error) {
	files, err := LoadChain(reference, extends)
	if err != nil {
		return nil, err
	}
	for i := 1; i < len(files); i++ {
		inherit(files[i], files[i-1])
	}
	return files[len(files)-1], nil
}
