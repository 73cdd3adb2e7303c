// Package reference is a slow, plain decoder of every version of the aifvzip format.
//
// It follows SPEC.md section by section, takes one bit at a time and shares no
// code with the product. Read it beside the specification. Package conformance
// compares the product with it, and forges inputs from the exported constants.
package reference
