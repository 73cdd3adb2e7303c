// Package conformance has only tests. They check the whole product against
// SPEC.md: its examples, the golden files, comparison with package reference on
// random and fuzzed input, and the same encoded bytes on every machine.
package conformance
