package pass

import (
	"fmt"
	"reflect"
	"sync"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/spec"
	"github.com/nano/nano/ir"
)

// Settings is what all the passes and dialects of one loaded pipeline share.
type Settings struct {
	// Opt is the level of optimisation, from 0 to 2.
	Opt int
	// Target is the name of the target.
	Target string
	// Traits are those that the target's spec lists.
	Traits []string
	// Registers limits the allocator to that many registers, unless it is 0.
	Registers int
	// GC is GCOff, GCStress, or empty for a collector in the programs that need one.
	GC string
	// Specs names the files that several passes read: the pipeline's specs key, and "target".
	Specs map[string]spec.Text
	// OnWarning, if set, hears what passes warn of. It may be called from several goroutines.
	OnWarning func(*diag.Error)
	// Tested, if set, holds the rules whose values lint has tested. It outlives the settings, as no level or target changes those values.
	Tested map[string]bool

	shared     sync.Map // sharedKey → func() (T, error)
	conditions sync.Map // a condition's text → bool
	lock       sync.Mutex
	rules      []*Rule
	deferred   []func()
	warnings   []*diag.Error
}

// The choices for Settings.GC, beside the default.
const (
	GCOff    = "off"
	GCStress = "stress"
)

type sharedKey struct {
	name   string
	result reflect.Type
}

// Shared loads one of the settings' specs, once for each result type however many passes ask.
func Shared[T any](s *Settings, name string, load func(reference spec.Text) (T, error)) (T, error) {
	once, _ := s.shared.LoadOrStore(sharedKey{name, reflect.TypeFor[T]()}, sync.OnceValues(func() (T, error) {
		reference, ok := s.Specs[name]
		if !ok {
			var none T
			return none, reference.Errorf("the pipeline needs a %s under its key specs", name)
		}
		return load(reference)
	}))
	return once.(func() (T, error))()
}

// WarnOfSpec records a doubt about a spec that is being loaded.
func (s *Settings) WarnOfSpec(doubt *diag.Error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.warnings = append(s.warnings, doubt.AsWarning())
}

// SpecWarnings lists the recorded doubts.
func (s *Settings) SpecWarnings() []*diag.Error {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.warnings
}

// Rule is the identity of a rewrite rule or a tile.
type Rule struct {
	ID    ir.RuleID
	Name  string
	Place spec.Place
}

func (r *Rule) String() string { return fmt.Sprintf("%s (%s)", r.Name, r.Place.Where()) }

// NewRule records a rule, so that what it builds can be traced back to it.
func (s *Settings) NewRule(name string, place spec.Place) *Rule {
	s.lock.Lock()
	defer s.lock.Unlock()
	rule := &Rule{ID: ir.RuleID(len(s.rules) + 1), Name: name, Place: place}
	s.rules = append(s.rules, rule)
	return rule
}

// Rules lists the recorded rules. The one with some ID stands at ID-1.
func (s *Settings) Rules() []*Rule {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.rules
}

// DeferRules notes how to load some rules that are otherwise loaded only for a program that needs them.
func (s *Settings) DeferRules(load func()) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.deferred = append(s.deferred, load)
}

// AllRules is Rules with the deferred ones too.
func (s *Settings) AllRules() []*Rule {
	s.lock.Lock()
	deferred := s.deferred
	s.lock.Unlock()
	for _, load := range deferred {
		load()
	}
	return s.Rules()
}
