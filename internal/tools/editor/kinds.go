package editor

import (
	"cmp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/pass"
)

// Kind says what a token is, or what a name stands for. Each is the word that the protocol has for it.
type Kind string

// The kinds of name, and then those of other tokens.
const (
	Variable  Kind = "variable"
	Parameter Kind = "parameter"
	Constant  Kind = "constant"
	Field     Kind = "field"
	Function  Kind = "function"
	Method    Kind = "method"
	Type      Kind = "type"
	Class     Kind = "class"

	Keyword  Kind = "keyword"
	Operator Kind = "operator"
	Number   Kind = "number"
	String   Kind = "string"
	Comment  Kind = "comment"
)

// kindWords gives the kind that each word suggests. Specs seldom state kinds, as they name things in the usual words.
var kindWords = map[string]Kind{
	"parameter": Parameter, "parameters": Parameter, "param": Parameter, "params": Parameter, "formals": Parameter,
	"constant": Constant, "constants": Constant, "const": Constant,
	"field": Field, "fields": Field, "attribute": Field,
	"function": Function, "fun": Function, "func": Function, "procedure": Function, "proc": Function,
	"routine": Function, "operation": Function, "signature": Function, "arrow": Function,
	"method": Method,
	"type":   Type, "struct": Type,
	"class": Class, "interface": Class,
	"variable": Variable, "var": Variable, "local": Variable,
}

// kindIn gives the kind that the first telling word of a phrase suggests, as in a-function, or "".
func kindIn(phrase string) Kind {
	for word := range strings.SplitSeq(phrase, "-") {
		kind := kindWords[word]
		if kind != "" {
			return kind
		}
	}
	return ""
}

// kindOfSpace gives the kind of the names in a name space, or "" if nothing tells.
func kindOfSpace(index *pass.Index, space string) Kind {
	return cmp.Or(Kind(index.Kinds[space]), kindIn(space))
}

// classify gives the kind of a symbol: the first that some rules state, or else a guess.
func (s *symbol) classify() Kind {
	if s.kind != "" {
		return s.kind
	}
	for _, d := range s.declarations {
		s.kind = cmp.Or(s.kind, Kind(d.Kind))
	}
	if s.kind == "" {
		s.kind = s.guess()
	}
	return s.kind
}

// guess goes by the words of the specs. A symbol's name space says most. Where that holds
// values, of whatever sort, the meaning and the form that declares it say more.
func (s *symbol) guess() Kind {
	var hints []Kind
	for _, d := range s.declarations {
		space := kindIn(d.Space)
		if space != "" && space != Variable && len(hints) == 0 {
			return space
		}
		hints = append(append(hints, space), d.hints()...)
	}
	if s.name != nil && s.name.form != nil {
		hints = append(hints, s.name.hints()...)
	}
	for _, kind := range []Kind{Parameter, Method, Field, Function, Constant} {
		if slices.Contains(hints, kind) {
			return kind
		}
	}
	if len(hints) > 0 && hints[0] == "" && !slices.Contains(hints, Variable) {
		return typeOrVariable(hints)
	}
	return Variable
}

func typeOrVariable(hints []Kind) Kind {
	for _, kind := range []Kind{Class, Type} {
		if slices.Contains(hints, kind) {
			return kind
		}
	}
	return Variable
}

// hints reads the head of a meaning, as in (a-field x type), and sees whether its type is a function's.
func (d declaration) hints() (kinds []Kind) {
	meaning := d.index.Resolve(d.Meaning)
	if d.isWrapper(meaning) {
		kinds = append(kinds, kindIn(meaning.Op.String()))
		meaning = d.typeIn(meaning)
	}
	if meaning != nil && d.index.IsForm(meaning) && len(meaning.Kids) > 0 && kindIn(meaning.Op.String()) == Function {
		kinds = append(kinds, Function)
	}
	return kinds
}

// hints reads the form that declares a name, and the field that lists it. A name that is
// not its form's first, such as a parameter in (function f [x] body), has only its own field to go by.
func (n *name) hints() []Kind {
	if n.form.Subject().Span != n.span {
		return []Kind{kindIn(n.field)}
	}
	kinds := []Kind{kindIn(n.form.Op.String())}
	list := kindIn(n.within)
	if list == Parameter || list == Field {
		kinds = append(kinds, list)
	}
	return kinds
}
