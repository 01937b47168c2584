//go:build !linux

package cli

// prefault has nothing to ask of other systems.
func prefault(int) {}
