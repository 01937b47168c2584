package spec

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"gopkg.in/yaml.v3"

	"github.com/nano/nano/internal/base/diag"
)

// Node is a value that has not been decoded yet.
type Node struct{ Place }

// Map is a mapping in the order it was written, with the place of each key.
type Map[T any] []Entry[T]

// Entry is one key of a Map and its value.
type Entry[T any] struct {
	Key   Text
	Value T
}

// Get looks a key up.
func (m Map[T]) Get(key string) (value T, ok bool) {
	for _, entry := range m {
		if entry.Key.Value == key {
			return entry.Value, true
		}
	}
	return value, false
}

// Keys lists the keys in order.
func (m Map[T]) Keys() []string {
	keys := make([]string, len(m))
	for i, entry := range m {
		keys[i] = entry.Key.Value
	}
	return keys
}

func (m *Map[T]) decode(n Node) error {
	if !n.IsMap() {
		return n.mismatch("keys and values")
	}
	*m = make(Map[T], len(n.yaml.Content)/2)
	for i := range *m {
		key := n.child(n.yaml.Content[2*i])
		(*m)[i].Key = Text{Place: key.Place, Value: key.yaml.Value}
		value := n.child(n.yaml.Content[2*i+1])
		if err := value.Decode(&(*m)[i].Value); err != nil {
			return cmp.Or(n.strayKey(key, value), err)
		}
	}
	return nil
}

// OneOrMore is a list whose brackets may be left out when it has one item.
type OneOrMore[T any] []T

func (l *OneOrMore[T]) decode(n Node) error {
	if n.IsList() {
		return n.Decode((*[]T)(l))
	}
	*l = make([]T, 1)
	return n.Decode(&(*l)[0])
}

func (t *Text) decode(n Node) error {
	if !n.IsText() || n.isEmpty() {
		return n.mismatch("text")
	}
	*t = Text{Place: n.Place, Value: n.yaml.Value}
	return nil
}

// IsMap tells whether the node is a mapping.
func (n Node) IsMap() bool { return n.Given() && n.yaml.Kind == yaml.MappingNode }

// IsList tells whether the node is a sequence.
func (n Node) IsList() bool { return n.Given() && n.yaml.Kind == yaml.SequenceNode }

// IsText tells whether the node is a scalar.
func (n Node) IsText() bool { return n.Given() && n.yaml.Kind == yaml.ScalarNode }

func (n Node) isEmpty() bool { return n.IsText() && n.yaml.Style == 0 && n.yaml.Value == "" }

func (n Node) child(y *yaml.Node) Node {
	if y.Kind == yaml.AliasNode {
		y = y.Alias
	}
	return Node{Place{n.File, y}}
}

// Decode fills in what into points to: a Text, string, int, bool, Node, Map,
// OneOrMore, slice, pointer, or struct of these. A struct's keys come from its
// `spec:"key"` tags, and any other key is an error unless a Node field tagged
// `spec:",rest"` collects it. The option `required` demands a key, and the
// option `short` lets a lone scalar stand for a struct with only that key.
func (n Node) Decode(into any) error {
	switch into := into.(type) {
	case *Node:
		*into = n
		return nil
	case interface{ decode(Node) error }:
		return into.decode(n)
	case *string:
		var text Text
		err := text.decode(n)
		*into = text.Value
		return err
	case *int:
		return n.decodeInt(into)
	case *bool:
		isBool := n.IsText() && (n.yaml.Value == "true" || n.yaml.Value == "false")
		if !isBool {
			return n.mismatch("true or false")
		}
		*into = n.yaml.Value == "true"
		return nil
	}
	v := reflect.ValueOf(into).Elem()
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return n.Decode(v.Interface())
	case reflect.Slice:
		return n.decodeSlice(v)
	default:
		return n.decodeStruct(v)
	}
}

// decodeInt refuses a leading zero, which YAML reads as octal.
func (n Node) decodeInt(into *int) error {
	digits := strings.TrimPrefix(n.yaml.Value, "-")
	value, err := strconv.ParseInt(n.yaml.Value, 0, 64)
	leadingZero := len(digits) > 1 && digits[0] == '0' && digits[1] != 'x'
	if !n.IsText() || err != nil || leadingZero {
		return n.mismatch("a whole number with no leading zero")
	}
	*into = int(value)
	return nil
}

func (n Node) decodeSlice(v reflect.Value) error {
	if !n.IsList() {
		return n.mismatch("a list")
	}
	v.Set(reflect.MakeSlice(v.Type(), len(n.yaml.Content), len(n.yaml.Content)))
	for i, item := range n.yaml.Content {
		if err := n.child(item).Decode(v.Index(i).Addr().Interface()); err != nil {
			return err
		}
	}
	return nil
}

func (n Node) decodeStruct(v reflect.Value) error {
	fields := fieldsOf(v.Type())
	set := func(f field, value Node) error { return value.Decode(v.Field(f.index).Addr().Interface()) }
	for _, f := range fields.place {
		v.Field(f.index).Set(reflect.ValueOf(n.Place))
	}
	short := slices.IndexFunc(fields.keyed, func(f field) bool { return f.short })
	if short >= 0 && n.IsText() {
		return set(fields.keyed[short], n)
	}
	if !n.IsMap() {
		return n.mismatch("the keys " + diag.Join(fields.keys, "or"))
	}
	var rest []*yaml.Node
	given := make([]bool, len(fields.keyed))
	for pair := range slices.Chunk(n.yaml.Content, 2) {
		i := slices.Index(fields.keys, pair[0].Value)
		switch {
		case i >= 0:
			given[i] = true
			if err := set(fields.keyed[i], n.child(pair[1])); err != nil {
				return err
			}
		case len(fields.rest) > 0:
			rest = append(rest, pair...)
		default:
			return n.unknownKey(pair, fields.keys)
		}
	}
	for i, f := range fields.keyed {
		if f.required && !given[i] {
			return n.Errorf("the key %s is missing here", fields.keys[i])
		}
	}
	for _, f := range fields.rest {
		others := *n.yaml
		others.Content = rest
		return set(f, n.child(&others))
	}
	return nil
}

// RefuseKeys reports the first key of a mapping that should have none left, given those that were allowed.
func (n Node) RefuseKeys(allowed []string) error {
	if !n.IsMap() || len(n.yaml.Content) == 0 {
		return nil
	}
	return n.unknownKey(n.yaml.Content[:2], allowed)
}

type field struct {
	index           int
	required, short bool
}

// structFields is what the tags of one struct type say.
type structFields struct {
	keys        []string
	keyed       []field // parallel to keys
	place, rest []field // at most one each
}

var structCache sync.Map // reflect.Type → *structFields

func fieldsOf(t reflect.Type) *structFields {
	if cached, ok := structCache.Load(t); ok {
		return cached.(*structFields)
	}
	fields := &structFields{}
	for i := range t.NumField() {
		tag := strings.Split(t.Field(i).Tag.Get("spec"), ",")
		f := field{i, slices.Contains(tag[1:], "required"), slices.Contains(tag[1:], "short")}
		switch {
		case t.Field(i).Type == reflect.TypeFor[Place]():
			fields.place = append(fields.place, f)
		case slices.Contains(tag[1:], "rest"):
			fields.rest = append(fields.rest, f)
		case tag[0] != "":
			fields.keys = append(fields.keys, tag[0])
			fields.keyed = append(fields.keyed, f)
		}
	}
	structCache.Store(t, fields)
	return fields
}
