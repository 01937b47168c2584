package formula

import "github.com/expr-lang/expr/vm"

// Machine evaluates formulas. The zero Machine is ready; each goroutine needs its own.
type Machine struct {
	vm         vm.VM
	env, given map[string]any
	// memo remembers formulas over integers alone. A program has few
	// different constants, and expr takes ten times as long as a look-up.
	memo map[memoKey]any
}

type memoKey struct {
	formula *compiled
	args    [3]int
}

const maxMemo = 1 << 14

// Eval gives the formula's value.
func (f *Formula[R]) Eval(m *Machine, b Bindings) (result R, err error) {
	c, err := f.compiled()
	if err != nil {
		return result, err
	}
	if c.program == nil {
		value := c.constant
		if len(c.uses) > 0 {
			value = b.Int(c.uses[0].slot)
		}
		*any(&result).(*int) = value
		return result, nil
	}
	if m.env == nil {
		m.env, m.memo = map[string]any{}, map[memoKey]any{}
	}
	key := memoKey{formula: c}
	memoised := c.onlyInts && len(c.uses) <= len(key.args)
	if memoised {
		for i, u := range c.uses {
			key.args[i] = b.Int(u.slot)
		}
		if value, ok := m.memo[key]; ok {
			return value.(R), nil
		}
	}
	for _, u := range c.uses {
		if u.isInt {
			m.env[u.name] = b.Int(u.slot)
		} else {
			m.env[u.name] = b.Value(u.slot)
		}
	}
	for _, name := range c.given {
		m.env[name] = m.given[name]
	}
	value, err := m.vm.Run(c.program, m.env)
	if err != nil {
		return result, place(f.Text, err)
	}
	if memoised && len(m.memo) < maxMemo {
		m.memo[key] = value
	}
	return value.(R), nil
}

// Values binds each slot to the value at that index.
type Values []any

// Int implements Bindings.
func (v Values) Int(slot int) int { return v[slot].(int) }

// Value implements Bindings.
func (v Values) Value(slot int) any { return v[slot] }
