// Package library reads what a language gives its programs before they declare anything: names, their types, and routines.
package library

import (
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/pass"
)

// Library is the format of the pipeline's shared spec "library".
type Library struct {
	Types     spec.Map[spec.Text] `spec:"types" doc:"Type names, each standing for int or string."`
	Functions spec.Map[spec.Text] `spec:"functions" doc:"Function names, each standing for an operation of the run-time library."`
}

// Of gives a pipeline's library. One that names none has an empty library.
func Of(settings *pass.Settings) (*Library, error) {
	if _, ok := settings.Specs["library"]; !ok {
		return &Library{}, nil
	}
	return pass.Shared(settings, "library", func(reference spec.Text) (*Library, error) {
		library, err := spec.Load[Library](reference)
		if err != nil {
			return nil, err
		}
		for _, t := range library.Types {
			if t.Value.Value != "int" && t.Value.Value != "string" {
				return nil, t.Value.Errorf("a library type stands for int or string")
			}
		}
		return library, nil
	})
}
