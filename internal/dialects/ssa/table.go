package ssa

import "github.com/nano/nano/internal/base/slice"

// Key is what makes two computations the same.
type Key struct {
	Op   Op
	Args [2]ID
	Aux  int32
}

// hash packs a key into 64 bits, and mixes them by multiplying with large odd constants.
func (k Key) hash() int {
	high := uint64(uint32(k.Args[0])) << 32
	low := uint64(uint32(k.Args[1] + ID(k.Aux)*8191))
	hash := high + low + uint64(k.Op)<<26
	hash *= 0x9e3779b97f4a7c15
	hash ^= hash >> 29
	hash *= 0xbf58476d1ce4e5b9
	return int(hash >> 33)
}

// Table is a hash table from keys to values, with linear probing. It is several times quicker than a map, and can be emptied for the next function.
type Table struct {
	slots []slot // a power of two of them, at most half in use
	count int
	spare []slot // what it last grew out of
}

type slot struct {
	key   Key
	value ID
}

// Reset empties the table, and makes room for about size keys.
func (t *Table) Reset(size int) {
	room := 16
	for room < 2*size {
		room *= 2
	}
	t.slots = slice.Zeroed(t.slots, room)
	t.count = 0
}

// At gives a pointer to a key's value, which is None at first. It is good until the next call.
func (t *Table) At(key Key) *ID {
	if 2*t.count >= len(t.slots) {
		t.grow()
	}
	for i := key.hash(); ; i++ {
		s := &t.slots[i&(len(t.slots)-1)]
		if s.key.Op == Removed {
			s.key = key
			t.count++
		}
		if s.key == key {
			return &s.value
		}
	}
}

func (t *Table) grow() {
	old := t.slots
	t.slots, t.spare = t.spare, old
	t.Reset(len(old))
	for _, s := range old {
		if s.key.Op != Removed {
			*t.At(s.key) = s.value
		}
	}
}
