// Package golden holds the end-to-end tests, and the snapshots of what each pass gives.
// docs/testing.md says what they check and how to add one.
package golden
