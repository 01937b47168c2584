package spec

import (
	"reflect"
	"strings"
)

// Schema is the part of JSON Schema, draft 7, that it takes to describe what Decode accepts.
type Schema struct {
	Draft       string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Type        []string           `json:"type,omitempty"`
	Enum        []int              `json:"enum,omitempty"`
	AnyOf       []*Schema          `json:"anyOf,omitempty"`
	AllOf       []*Schema          `json:"allOf,omitempty"`
	Items       *Schema            `json:"items,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Properties  map[string]*Schema `json:"properties,omitempty"`
	// Others is a *Schema for the values of the keys that Properties lacks, or false if there may be none.
	Others      any                `json:"additionalProperties,omitempty"`
	Definitions map[string]*Schema `json:"definitions,omitempty"`
}

// SchemaOf describes the files that decode into the struct T.
func SchemaOf[T any](title string) *Schema {
	known := definitions{}
	s := known.mapping(reflect.TypeFor[T]())
	s.Draft, s.Title, s.Definitions = "http://json-schema.org/draft-07/schema#", title, known
	s.Properties["version"] = &Schema{Description: "The version of the format."}
	for version := 1; version <= Version; version++ {
		s.Properties["version"].Enum = append(s.Properties["version"].Enum, version)
	}
	return s
}

// definitions holds the schema of each struct that has a name, so that it is written once.
type definitions map[string]*Schema

func (d definitions) of(t reflect.Type) *Schema {
	if own, ok := reflect.New(t).Interface().(interface{ schema(definitions) *Schema }); ok {
		return own.schema(d)
	}
	switch t.Kind() {
	case reflect.String:
		return d.of(reflect.TypeFor[Text]())
	case reflect.Int:
		return &Schema{Type: []string{"integer"}}
	case reflect.Bool:
		return &Schema{Type: []string{"boolean"}}
	case reflect.Pointer:
		return d.of(t.Elem())
	case reflect.Slice:
		return &Schema{Type: []string{"array"}, Items: d.of(t.Elem())}
	default:
		return d.structure(t)
	}
}

func (*Node) schema(definitions) *Schema { return &Schema{} }

// Text is taken as it is written, even where YAML would see a number or a truth value.
func (*Text) schema(definitions) *Schema {
	return &Schema{Type: []string{"string", "number", "boolean"}}
}

func (*Map[T]) schema(d definitions) *Schema {
	return &Schema{Type: []string{"object"}, Others: d.of(reflect.TypeFor[T]())}
}

func (*OneOrMore[T]) schema(d definitions) *Schema {
	return &Schema{AnyOf: []*Schema{d.of(reflect.TypeFor[T]()), d.of(reflect.TypeFor[[]T]())}}
}

func (d definitions) structure(t reflect.Type) *Schema {
	describe := func() *Schema {
		for _, f := range fieldsOf(t).keyed {
			if f.short {
				return &Schema{AnyOf: []*Schema{d.of(reflect.TypeFor[Text]()), d.mapping(t)}}
			}
		}
		return d.mapping(t)
	}
	name := strings.ToLower(strings.TrimSuffix(t.Name(), "Spec"))
	if name == "" {
		return describe()
	}
	if _, known := d[name]; !known {
		d[name] = nil // it may hold itself
		d[name] = describe()
	}
	return &Schema{Ref: "#/definitions/" + name}
}

func (d definitions) mapping(t reflect.Type) *Schema {
	fields := fieldsOf(t)
	s := &Schema{Type: []string{"object"}, Properties: map[string]*Schema{}}
	for i, key := range fields.keys {
		f := t.Field(fields.keyed[i].index)
		s.Properties[key] = d.of(f.Type)
		s.Properties[key].Description = f.Tag.Get("doc")
		if fields.keyed[i].required {
			s.Required = append(s.Required, key)
		}
	}
	if len(fields.rest) == 0 {
		s.Others = false
	}
	return s
}
