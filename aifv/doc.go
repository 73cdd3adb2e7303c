// Package aifv compresses and decompresses data with AIFV-m codes, a
// generalisation of Huffman codes that can spend less than one bit on a byte.
// It suits skewed and numeric data. It does not look for repeated strings, so
// gzip makes text smaller.
//
// [Writer] and [Reader] work as those of compress/gzip do, without its Header:
// a frame stores no name, time or comment. [Writer.WriteSkippable] carries such
// metadata. [Encode] and [Decode] handle the same format in memory, and
// [ReaderAt] reads any range of it.
//
// Every block has a checksum, which is verified before any of the block is
// delivered. It detects damage, not tampering. The same input, options and
// calls to Flush give the same bytes on every machine, at any concurrency.
package aifv
