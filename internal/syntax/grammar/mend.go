package grammar

import "slices"

const (
	// maxRepairs is how many places Mend repairs before it gives up the rest of the input.
	maxRepairs = 100
	// maxMadeUp is how many tokens one repair may make up, unless the input has ended.
	maxMadeUp = 16
	// skipCost is what it costs to pass over a token, where to make one up costs 1. What was written should stay.
	skipCost = 3
	// maxMendWork bounds the stack entries that all trials copy.
	maxMendWork = 10 * maxRecoveryWork
)

// Repair puts made-up tokens in the place of those from At up to End.
type Repair struct {
	At, End int
	MadeUp  []Symbol
}

// Mend finds repairs that turn tokens, of which the last is End, into a sentence. An editor needs a tree for any text.
// Where several tokens would do, it makes up the preferred one. It gives false if that would take too long.
//
// The method is Röhrich's: follow a short way to finish the sentence, until the input can take over again.
func Mend(p Parser, tokens []Symbol, preferred Symbol) (repairs []Repair, ok bool) {
	m := mender{recovery: recovery{parser: p, tokens: tokens}, terminals: []Symbol{preferred}}
	for t := End + 1; p.Grammar().IsTerminal(t); t++ {
		if t != preferred {
			m.terminals = append(m.terminals, t)
		}
	}
	from := restart{stack: p.Begin()}
	for {
		bad := m.reach(from, len(tokens))
		if bad == len(tokens) {
			return repairs, true
		}
		before := run{parser: p, stack: slices.Clone(from.stack)}
		before.read(tokens[from.at:bad])
		way, found := m.resume(before.stack, bad, len(repairs) >= maxRepairs)
		if !found {
			return nil, false
		}
		repairs = append(repairs, Repair{bad, way.at, way.madeUp})
		from = restart{stack: way.stack, at: way.at}
	}
}

type mender struct {
	recovery
	terminals []Symbol // in the order in which to try them
}

// detour is the stack after some made-up tokens, and the token of the input to go on with.
type detour struct {
	stack  Stack
	madeUp []Symbol
	at     int
}

// resume finds a way past a bad token. The last resort is to skip all the rest, and finish the sentence.
func (m *mender) resume(stack Stack, bad int, givesUp bool) (detour, bool) {
	end := len(m.tokens) - 1
	start := detour{stack: stack}
	if bad < end && !givesUp {
		ways := append([]detour{start}, m.successors(start)...)
		best, found := m.best(ways, bad)
		if found && best.at == bad && m.reach(restart{stack: best.stack, at: bad}, bad+horizon) == min(bad+horizon, len(m.tokens)) {
			return best, true // one token was missing
		}
		ways = append(ways, m.finish(start, maxMadeUp)...)
		for first := bad; first < end && m.work < maxMendWork/2; first += quietTokens {
			if best, found := m.best(ways, first); found {
				return best, true
			}
		}
	}
	ways := append([]detour{start}, m.finish(start, MaxStack)...)
	last := ways[len(ways)-1]
	last.at = end
	return last, m.accepts(last)
}

// best tries each way with each of the next few tokens. It picks the one that gets furthest, and of those the cheapest.
func (m *mender) best(ways []detour, first int) (best detour, found bool) {
	bestReach, bestCost := 0, 0
	for at := first; at < min(first+quietTokens, len(m.tokens)); at++ {
		for _, way := range ways {
			reach := m.reach(restart{stack: way.stack, at: at}, first+horizon)
			cost := len(way.madeUp) + skipCost*(at-first)
			isTrusted := reach >= min(at+quietTokens, len(m.tokens))
			if isTrusted && (reach > bestReach || reach == bestReach && cost < bestCost) {
				best, found = detour{way.stack, way.madeUp, at}, true
				bestReach, bestCost = reach, cost
			}
		}
	}
	return best, found
}

// successors makes up each token that can come next.
func (m *mender) successors(from detour) (ways []detour) {
	for _, t := range m.terminals {
		if m.try(from.stack, t) == 1 {
			ways = append(ways, detour{stack: slices.Clone(m.scratch), madeUp: append(slices.Clip(from.madeUp), t)})
		}
	}
	return ways
}

func (m *mender) accepts(way detour) bool { return m.try(way.stack, End) == 1 }

// finish gives each step of a short way to the end of a sentence, or about as many as a limit allows.
func (m *mender) finish(from detour, limit int) (steps []detour) {
	for len(steps) < limit && !m.accepts(from) {
		closing := m.close(from.stack)
		if closing == nil {
			break
		}
		for _, t := range closing {
			m.try(from.stack, t)
			from = detour{stack: slices.Clone(m.scratch), madeUp: append(from.madeUp, t)}
			steps = append(steps, from)
		}
	}
	return steps
}

// close finds a few tokens that make a stack lower, or finish the sentence. It widens its search until it does.
func (m *mender) close(stack Stack) []Symbol {
	for width := 1; m.work < maxMendWork; width *= 2 {
		if closing := m.search(stack, width); closing != nil {
			return closing
		}
		m.work += width // in case no token fits at all
	}
	return nil
}

// search goes breadth first. Stacks of one height and with the same top mostly go on alike, so it follows only a few of them.
func (m *mender) search(stack Stack, width int) []Symbol {
	type shape struct {
		height int
		top    int32
	}
	followed := map[shape][]Stack{}
	for queue := []detour{{stack: stack}}; len(queue) > 0 && m.work < maxMendWork; queue = queue[1:] {
		for _, way := range m.successors(queue[0]) {
			if len(way.stack) < len(stack) || m.accepts(way) {
				return way.madeUp
			}
			s := shape{len(way.stack), way.stack[len(way.stack)-1]}
			isNew := !slices.ContainsFunc(followed[s], func(other Stack) bool { return slices.Equal(other, way.stack) })
			if isNew && len(followed[s]) < width && s.height <= len(stack)+maxMadeUp+width {
				followed[s] = append(followed[s], way.stack)
				queue = append(queue, way)
			}
		}
	}
	return nil
}
