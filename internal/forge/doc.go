// Package forge puts inputs together field by field, whether or not the format allows them.
//
// It writes the bytes of SPEC.md itself, for every version, and shares with the product only
// the codes of package model and the bit streams of package stream. The conformance tests and
// the hostile benchmark use it. It panics where a recipe asks for the impossible.
//
// A [Piece] is a content, a [Group] is blocks, and the functions named for frames enclose those.
package forge
