package grammar

import (
	"slices"

	"github.com/nano/nano/internal/base/diag"
)

const (
	// quietTokens must parse after a repair before another error is believed.
	quietTokens = 4
	// horizon is how many tokens ahead repairs are compared.
	horizon = 40
	// maxRecoveryStack is the deepest stack worth repairing: each trial copies it.
	maxRecoveryStack = 50_000
	// maxAbandoned is how many entries of the stack one repair may give up.
	maxAbandoned = 200
	// maxRecoveryWork bounds the stack entries that all trials copy, whatever the input.
	maxRecoveryWork = 50_000_000
	// trialCost is what a trial counts for besides its stack.
	trialCost = 50
)

// SyntaxError is a token that no sentence can have where it stands.
type SyntaxError struct {
	At       int  // the index of the token
	Expected Set  // exactly the terminals that could stand there
	TooDeep  bool // the stack outgrew MaxStack; nothing in particular was expected
}

// recovery looks for further errors. It knows nothing of the language: it asks
// the table, and so FIRST and FOLLOW, how far each way of going on would get.
type recovery struct {
	parser  Parser
	tokens  []Symbol
	scratch Stack
	work    int
	// inserted and skipped list the tokens that repairs have made up and passed over, until an error echoes them.
	inserted, skipped []Symbol
}

// restart is a way to go on: with this stack, from this token.
type restart struct {
	stack Stack
	at    int
	// inserted is the token that was made up to get this stack, or End.
	inserted Symbol
}

// recoverFrom lists the syntax errors, given the token at which the first one shows.
func recoverFrom(p Parser, tokens []Symbol, bad int) []SyntaxError {
	r := recovery{parser: p, tokens: tokens}
	var found []SyntaxError
	for from := (restart{stack: p.Begin()}); bad < len(tokens); bad = r.reach(from, len(tokens)) {
		// A parser makes moves before it finds a token wrong. Going over the text
		// again, and stopping short, gives the stack as it was before them.
		before := run{parser: p, stack: from.stack}
		before.read(tokens[from.at:bad])
		e := SyntaxError{bad, r.expected(before.stack), len(before.stack) > MaxStack}
		isLast := len(found)+1 == diag.MaxErrors || len(before.stack) > maxRecoveryStack || tokens[bad] == End
		isRepaired := false
		if !isLast {
			from, isRepaired = r.repair(restart{stack: before.stack, at: bad}, e.Expected)
		}
		if !r.isEcho(e, from, isRepaired) {
			found = append(found, e)
		}
		if !isRepaired {
			break
		}
		r.skipped = append(r.skipped, tokens[bad:min(from.at, bad+1)]...)
		r.inserted = append(r.inserted, from.inserted)
	}
	return found
}

// isEcho is true of an error that an earlier repair caused. To skip an opening bracket, such as the indentation
// of a line that should have none, leaves its closer without a partner. To make one up leaves a closer missing.
func (r *recovery) isEcho(e SyntaxError, repair restart, isRepaired bool) bool {
	g := r.parser.Grammar()
	opensFound := func(opener Symbol) bool { return g.arePaired(opener, r.tokens[e.At]) }
	opensMissing := func(opener Symbol) bool {
		for closer := range e.Expected.All() {
			isMissing := !isRepaired || repair.inserted == closer
			if isMissing && g.arePaired(opener, closer) {
				return true
			}
		}
		return false
	}
	return takeOne(&r.skipped, opensFound) || takeOne(&r.inserted, opensMissing)
}

// takeOne removes the first symbol that passes a test, and tells whether there was one.
func takeOne(symbols *[]Symbol, test func(Symbol) bool) bool {
	i := slices.IndexFunc(*symbols, test)
	if i >= 0 {
		*symbols = slices.Delete(*symbols, i, i+1)
	}
	return i >= 0
}

// try runs the parser on a copy of a stack, and returns how many tokens it takes.
func (r *recovery) try(stack Stack, tokens ...Symbol) int {
	trial := run{parser: r.parser, stack: append(r.scratch[:0], stack...)}
	read := trial.read(tokens)
	r.scratch = trial.stack
	r.work += len(stack) + trialCost
	return read
}

// reach returns the token, at most limit, at which a restart gets stuck.
func (r *recovery) reach(from restart, limit int) int {
	return from.at + r.try(from.stack, r.tokens[from.at:min(limit, len(r.tokens))]...)
}

func (r *recovery) expected(stack Stack) Set {
	terminals := r.parser.Grammar().Terminals
	expected := NewSet(terminals)
	for t := range Symbol(terminals) {
		if r.try(stack, t) == 1 {
			expected.Add(t)
		}
	}
	return expected
}

// repair finds the way to go on that gets furthest. It tries mending one token;
// failing that it uses panic mode, skipping tokens and popping the stack.
func (r *recovery) repair(stuck restart, expected Set) (restart, bool) {
	if best, ok := r.furthest(r.oneTokenRepairs(stuck, expected)); ok {
		return best, true
	}
	var ways []restart
	for at := stuck.at; at < len(r.tokens) && r.work < maxRecoveryWork; at++ {
		ways = ways[:0]
		for depth := len(stuck.stack); depth > max(0, len(stuck.stack)-maxAbandoned); depth-- {
			ways = append(ways, restart{stack: stuck.stack[:depth], at: at})
		}
		if best, ok := r.furthest(ways); ok {
			return best, true
		}
	}
	return restart{}, false
}

// oneTokenRepairs deletes the bad token, inserts one before it, or replaces it.
func (r *recovery) oneTokenRepairs(stuck restart, expected Set) []restart {
	ways := []restart{{stack: stuck.stack, at: stuck.at + 1}}
	for t := range expected.All() {
		if t != End {
			r.try(stuck.stack, t)
			stack := slices.Clone(r.scratch)
			ways = append(ways, restart{stack, stuck.at, t}, restart{stack, stuck.at + 1, t})
		}
	}
	return ways
}

// furthest picks the first of the ways that get furthest, if any gets far enough to trust.
func (r *recovery) furthest(ways []restart) (best restart, ok bool) {
	bestReach := 0
	for _, way := range ways {
		reach := r.reach(way, ways[0].at+horizon)
		if reach > bestReach && reach >= min(way.at+quietTokens, len(r.tokens)) {
			best = way
			bestReach = reach
			ok = true
		}
	}
	return best, ok
}
