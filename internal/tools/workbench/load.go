package workbench

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/nano/nano/internal/base/diag"
	"github.com/nano/nano/internal/base/dump"
	"github.com/nano/nano/internal/base/spec"
	grammars "github.com/nano/nano/internal/dialects/grammar"
	"github.com/nano/nano/internal/pass"
	"github.com/nano/nano/internal/syntax/grammar"
	"github.com/nano/nano/internal/syntax/grammar/generators"
	"github.com/nano/nano/internal/syntax/grammar/handwritten"
	"github.com/nano/nano/internal/syntax/grammar/jflap"
	"github.com/nano/nano/internal/syntax/grammar/yacc"
)

// Notations lists the values of --notation.
func Notations() []string {
	return []string{
		Auto, "plain", handwritten.Textbook, handwritten.Letters, handwritten.BNF, handwritten.EBNF, handwritten.ISO, handwritten.W3C,
		"yacc", "ml-yacc", "cup", "ocamlyacc", "menhir", "antlr", "jflap", "yaml",
	}
}

// Input is what a grammar file says.
type Input struct {
	// Grammar is nil if some left side has several symbols, which only Chomsky accepts.
	Grammar  *grammar.Grammar
	Warnings diag.List
	draft    *grammar.Draft // empty for YAML and dumps
}

// Reading says how to read a file.
type Reading struct {
	Notation     string // Auto goes by the file's name and content
	Start        string // in place of the file's start symbol
	Unrestricted bool   // a left side may have several symbols
}

// Load reads a grammar file.
func Load(file *diag.File, how Reading) (*Input, error) {
	if strings.TrimSpace(file.Text) == "" {
		return nil, file.Errorf(diag.Span{}, diag.Spec, "the file is empty")
	}
	in := &Input{draft: new(grammar.Draft)}
	var err error
	notation := how.Notation
	if notation == Auto {
		notation = guessNotation(file)
	}
	switch notation {
	case "dump":
		in.Grammar, err = readDump(file)
	case "yaml":
		in.Grammar, err = readSpec(file)
	default:
		in.draft, err = readDraft(file, notation)
		if err == nil && (!how.Unrestricted || in.draft.IsContextFree()) {
			in.Grammar, err = in.draft.Build()
		}
	}
	if err != nil {
		return nil, err
	}
	in.Warnings = in.draft.Warnings
	if in.Grammar == nil {
		return in, nil
	}
	if how.Start != "" {
		start, err := symbolsIn(in.Grammar, "--start", how.Start, in.Grammar.Names[in.Grammar.Terminals:], false)
		if err != nil {
			return nil, err
		}
		if len(start) != 1 {
			return nil, errors.New("--start takes one nonterminal")
		}
		in.Grammar.Start = start[0]
	}
	in.warnOfUnreachable()
	return in, nil
}

// guessNotation gives handwritten.Guess for a file that is no tool's. Extensions such as .grm and .g
// are also given to plain grammars, so there the content decides.
func guessNotation(file *diag.File) string {
	has := func(pattern string) bool { return regexp.MustCompile(pattern).MatchString(file.Text) }
	extension := strings.ToLower(filepath.Ext(file.Name))
	pinned := regexp.MustCompile(`^\s*# notation: *(\S+)`).FindStringSubmatch(file.Text)
	hasSections := has(`(?m)^\s*%%`)
	switch {
	case slices.Contains([]string{".y", ".yy", ".ypp", ".yacc"}, extension) && !has(`(?m)^\s*%nonterm\b`):
		return "yacc"
	case dump.Is(file):
		return "dump"
	case extension == ".yaml" || extension == ".yml":
		return "yaml"
	case pinned != nil && slices.Contains(Notations()[1:], pinned[1]):
		return pinned[1]
	case extension == ".jff" || has(`^\s*(<\?xml|<!--|<structure>\s*<)`) && has(`<structure>`):
		return "jflap"
	case extension == ".mly":
		return "menhir"
	case extension == ".cup":
		return "cup"
	case extension == ".g4":
		return "antlr"
	case has(`%%`) && has(`(?m)(^|%%)\s*%nonterm\b`):
		return "ml-yacc"
	case hasSections && (extension == ".l" || extension == ".lex" || extension == ".flex"):
		return "flex"
	case hasSections:
		return "yacc or menhir"
	case has(`(?m)^\s*non\s*terminal\s+\w[^=|]*;`) && has(`::=`):
		return "cup"
	case has(`(?m)^\s*((lexer|parser|tree)\s+)?grammar\s+\w+\s*;`):
		return "antlr"
	case has(`(?m)^rules:\s*($|[#{&])`): // and not an EBNF rule of that name
		return "yaml"
	}
	return handwritten.Guess
}

func readDraft(file *diag.File, notation string) (*grammar.Draft, error) {
	switch notation {
	case "plain":
		return grammar.DraftPlain(file)
	case "yacc":
		return yacc.Read(file)
	case "ml-yacc":
		return generators.ReadMLYacc(file)
	case "cup":
		return generators.ReadCUP(file)
	case "ocamlyacc", "menhir":
		return generators.ReadMenhir(file)
	case "yacc or menhir":
		return readYaccOrMenhir(file)
	case "antlr":
		return generators.ReadANTLR(file)
	case "jflap":
		return jflap.Read(file)
	case "flex":
		return nil, file.Errorf(diag.Span{}, diag.Spec, "this is a scanner for flex, not a grammar").Hint("nano regex reads it, with --file")
	}
	return handwritten.Read(file, notation)
}

// readYaccOrMenhir is for a file whose name does not tell. Where both can read it, they
// differ on a bar before the first alternative: to yacc it ends an empty one.
func readYaccOrMenhir(file *diag.File) (*grammar.Draft, error) {
	asYacc, err := yacc.Read(file)
	looksLikeC := strings.Contains(file.Text, "$$") || strings.Contains(file.Text, "#include")
	if looksLikeC || !strings.Contains(file.Text, "%start") { // ocamlyacc needs it
		return asYacc, err
	}
	asMenhir, menhirErr := generators.ReadMenhir(file)
	hasTypesButNoUnion := strings.Contains(file.Text, "%type") && !strings.Contains(file.Text, "%union") && !strings.Contains(file.Text, "api.value.type")
	switch {
	case menhirErr != nil:
	case err != nil, hasTypesButNoUnion && strings.Contains(file.Text, "{"):
		return asMenhir, nil
	case len(asMenhir.Rules) < len(asYacc.Rules) && strings.Contains(file.Text, "{"):
		hint := "--notation ocamlyacc ignores that |, and --notation yacc reads it as it is read now"
		asYacc.Advisef(asYacc.Rules[0].Span, hint, "this is read as yacc, where a | before the first alternative ends an empty one")
	}
	return asYacc, err
}

func readDump(file *diag.File) (*grammar.Grammar, error) {
	g, err := grammars.Dialect.Read(&pass.Context{}, file)
	if err != nil {
		return nil, grammars.Classed(err, diag.Spec)
	}
	return g.(*grammar.Grammar), nil
}

func readSpec(file *diag.File) (*grammar.Grammar, error) {
	parsed, err := spec.Parse(file)
	if err != nil {
		return nil, err
	}
	return grammar.ReadSpec(parsed)
}
