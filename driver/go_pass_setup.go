package driver

import (
	"fmt"
	"reflect"

	"github.com/nano/nano/internal/pass"
)

// Setup is one entry of a pipeline, as [Pass.Prepare] sees it.
//
// Options and Spec fill in a struct whose fields have tags, as in `spec:"limit"` or `spec:"limit,required"`.
// Such a field is a string, an int, a bool, a struct of the same kind, or a slice of one of these.
// A field keeps its value if its key is left out. An unknown key is an error, which has its place in the file.
type Setup struct{ entry *pass.Setup }

// Options reads the keys of the entry that are not nano's own. If a pass does not call it, such keys are errors.
func (s *Setup) Options(into any) error {
	mustBeDecodable("Options", into)
	return s.entry.Options(into)
}

// Spec reads the YAML file that the entry's key spec names. If a pass does not call it, that key is an error.
func (s *Setup) Spec(into any) error {
	mustBeDecodable("Spec", into)
	reference, err := s.entry.Spec()
	if err != nil {
		return err
	}
	file, err := reference.Open()
	if err != nil {
		return err
	}
	return file.Decode(into)
}

// mustBeDecodable panics at a mistake in the pass, whether or not this pipeline would bring it out.
func mustBeDecodable(method string, into any) {
	pointer := reflect.ValueOf(into)
	if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Struct {
		panic(fmt.Sprintf("Setup.%s wants a pointer to a struct, and was given %T", method, into))
	}
	problem := checkFields(pointer.Elem().Type(), map[reflect.Type]bool{})
	if problem != "" {
		panic("Setup." + method + " cannot fill in " + problem)
	}
}

func checkFields(structure reflect.Type, seen map[reflect.Type]bool) (problem string) {
	seen[structure] = true
	for field := range structure.Fields() {
		_, isTagged := field.Tag.Lookup("spec")
		item := field.Type
		for item.Kind() == reflect.Slice {
			item = item.Elem()
		}
		isScalar := item == reflect.TypeFor[string]() || item == reflect.TypeFor[int]() || item == reflect.TypeFor[bool]()
		switch {
		case !isTagged:
		case !field.IsExported():
			return "the field " + field.Name + ", which is not exported"
		case isScalar || seen[item]:
		case item.Kind() != reflect.Struct:
			return fmt.Sprintf("the field %s: %s is not a string, an int, a bool, a struct or a slice", field.Name, item)
		default:
			problem = checkFields(item, seen)
		}
		if problem != "" {
			return problem
		}
	}
	return ""
}
