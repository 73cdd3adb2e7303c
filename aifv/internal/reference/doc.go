// Package reference is a slow, plain decoder of the aifvzip format.
//
// It follows SPEC.md section by section, takes one bit at a time and shares no
// code with the product. Read it beside the specification. Its tests hold the
// product to the same bytes and the same verdict.
package reference
