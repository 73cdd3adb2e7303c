// Package aifv compresses and decompresses data. It finds repeated strings and the
// structure of numbers and records, and codes what remains with AIFV-m codes: a
// generalisation of Huffman codes that can spend less than one bit on a byte.
//
// [Writer] and [Reader] work as those of compress/gzip do, without its Header:
// a frame stores no name, time or comment. [Writer.WriteSkippable] carries such
// metadata. [Encode] and [Decode] handle the same format in memory, and
// [ReaderAt] reads any range of it.
//
// The format is not gzip's, and neither reads the other. The gzip example shows how
// to accept both. Readers take every version of the format, and Writers write the
// newest, so upgrade readers before writers.
//
// A frame is a series of blocks, which may refer to the earlier blocks of their group.
// Every block has a checksum, which is verified before any of the block is
// delivered. It detects damage, not tampering. The same input, options and
// calls to Flush give the same bytes on every machine, at any concurrency.
//
// Sources, destinations and callbacks are called only on the caller's goroutine.
// Workers end with their work, so a stream that is dropped leaks nothing.
package aifv
