package driver

import (
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// checkForms refuses a pipeline that could hand a pass written in Go a form that it does not know.
// Such a pass knows the forms of the built-in dialect that it names, whatever the pipeline declares.
func (p *pipeline) checkForms() error {
	var readers []*stage
	for _, s := range p.stages {
		if s.readsBuiltinForms() {
			readers = append(readers, s)
		}
	}
	if len(readers) == 0 {
		return nil // the names of the built-in dialects are then free for any use
	}
	for _, d := range p.Dialects {
		if !isEdited(d) {
			continue
		}
		if err := treedialect.Of(d).CheckCopy(); err != nil {
			return err
		}
	}
	for _, s := range readers {
		if err := s.checkForms(); err != nil {
			return err
		}
	}
	return nil
}

// readsBuiltinForms is true of a built-in pass that takes a tree, unless it checks for itself that it can handle each form.
func (s *stage) readsBuiltinForms() bool {
	takesTree := s.given != nil && s.given.Forms() != nil
	hasOwnRules := s.Pass.Proves && s.hasOwnSpec()
	return takesTree && !s.Pass.AnyForms && !s.Pass.Foreign && !hasOwnRules
}

func (s *stage) checkForms() error {
	for i, name := range s.Pass.In {
		isProgram := s.sources[i] == nil
		unchanged := s.given.Name() == name && !isEdited(s.given)
		if !isProgram || unchanged || !treedialect.HasBuiltin(name) {
			continue
		}
		if err := treedialect.Of(s.given).CheckKnown(treedialect.Builtin(name), s.Name); err != nil {
			return err
		}
	}
	return nil
}

// isEdited is true of a dialect that a file on disk declares, in whole or in part.
func isEdited(d *pass.Dialect) bool {
	for tree := treedialect.Of(d); tree != nil; tree = tree.Parent {
		if !tree.Place.File.Builtin() {
			return true
		}
	}
	return false
}

// hasOwnForms is true of a dialect with forms that no built-in dialect declares.
func hasOwnForms(d *pass.Dialect) bool {
	for tree := treedialect.Of(d); tree != nil; tree = tree.Parent {
		if tree.AddsForms && !treedialect.HasBuiltin(tree.Name) {
			return true
		}
	}
	return false
}
