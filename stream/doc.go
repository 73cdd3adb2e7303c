// Package stream packs bytes into bit streams with an AIFV-m code, and unpacks
// them, at table speed.
//
// A stream holds the canonical codewords of its symbols (see [model.Code]),
// starting in tree 0, then a 1 bit, then zeros up to a whole byte. Bytes fill
// from the least significant bit. The closing 1 lets a final master node be
// told from the codewords below it. Symbols may take no bits at all, so a
// stream does not say how many it holds: the caller keeps that number, and the
// code.
//
// Decoding one stream is a chain of dependent table look-ups. To go faster,
// [Encoder.EncodeStreams] cuts its input into up to eight stretches with a
// stream each, which [Decoder.DecodeStreams] works on at once.
// [Encoder.EncodeWide] makes up to 64. With a code from
// [model.Builder.Regularize], [Decoder.DecodeWide] takes them all at once on
// a CPU with AVX-512 VBMI2, several times as fast. Otherwise it takes them
// eight at a time.
//
// On amd64 and arm64 the inner loops are assembly; the build tag purego turns
// them off. Every kernel gives the same bytes.
package stream
