package ir

// Table maps names to values by their numbers, which must be distinct and small.
// The zero Table is ready, and gives the zero value for a name that was never set.
type Table[T any] struct{ byID []T }

// Get gives a name's value.
func (t *Table[T]) Get(name Name) (value T) {
	if int(name.ID) < len(t.byID) {
		return t.byID[name.ID]
	}
	return value
}

// Set gives a name a value.
func (t *Table[T]) Set(name Name, value T) {
	missing := int(name.ID) + 1 - len(t.byID)
	if missing > 0 {
		t.byID = append(t.byID, make([]T, missing)...)
	}
	t.byID[name.ID] = value
}
