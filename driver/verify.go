package driver

import (
	"errors"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/internal/bridge"
	"github.com/nano/nano/internal/model/treedialect"
	"github.com/nano/nano/internal/pass"
)

// A pass relies on its input being valid, and may do anything if it is not. Tests vouch for the
// built-in passes with the built-in specs. What a user wrote is verified even without --verify.

// followsUser is true of a stage whose own spec, a shared spec that it copies from, or one of whose dialects is not built in.
func (s *stage) followsUser() bool {
	return s.hasOwnSpec() || s.Unvouched || isEdited(s.Out) || slices.ContainsFunc(s.In, isEdited)
}

func (s *stage) hasOwnSpec() bool {
	return s.entry.Spec.Given() && !strings.HasPrefix(s.entry.Spec.Path(), spec.BuiltinPrefix)
}

// verifyForNext checks a result that the next pass will rely on, unless tests vouch for its stage.
func (s *stage) verifyForNext(result bridge.Result) error {
	switch {
	case s.Fixed || !s.followsUser():
		return nil
	case hasOwnForms(s.Out):
		// The invariants are written in Go, and might misjudge those forms.
		root := result.Value.(*pass.Tree).Root
		return result.Invalid(treedialect.Of(s.Out).Check(result.Context, root))
	}
	return result.Verify()
}

// firstFault is called when a stage has failed. The fault may be that of an earlier stage, which
// gave an invalid result unnoticed. So it runs the stages since a result again, and verifies each.
func (p *pipeline) firstFault(since bridge.Result, failed *stage, failure error) error {
	before := slices.Index(p.stages, failed) - 1
	if !isPassError(failure) || failed.Fixed || before < 0 {
		return failure
	}
	_, err := p.Continue(since, bridge.Job{StopAfter: p.stages[before].Name, Verify: true})
	if isPassError(err) {
		return err
	}
	return failure
}

func isPassError(err error) bool {
	_, ok := errors.AsType[*pass.Error](err)
	return ok
}
