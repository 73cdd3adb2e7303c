// Package aifv compresses and decompresses data. It finds repeated strings, the
// fields of logs, tables and JSON, and the structure of numbers and records. It
// codes what remains with AIFV-m codes: a generalisation of Huffman codes that
// can spend less than one bit on a byte.
//
// [Writer] and [Reader] work as those of compress/gzip do, without its Header:
// a frame stores no name, time or comment. [Writer.WriteSkippable] carries such
// metadata. [Encode] and [Decode] handle the same format in memory, and
// [ReaderAt] reads any range of it, or divides it into a [Split] for each worker.
//
// The format is not gzip's, and neither reads the other. The gzip example shows how
// to accept both. Readers take every version of the format, and Writers write the
// newest, so upgrade readers before writers.
//
// Every block is verified before any of it is delivered, and [ReaderOptions.Salvage]
// reads on past damage. The same input, options and calls to Flush give the same bytes
// on every machine, at any concurrency. docs/library.md explains the frames, groups and
// blocks to which the options refer.
//
// Sources, destinations and callbacks are called only on the caller's goroutine.
// Workers end with their work, so a stream that is dropped leaks nothing.
package aifv
