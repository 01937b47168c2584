// Package project tests the project as a whole: the direction of its imports, the Go names that it
// has promised, and its use from another module.
package project
