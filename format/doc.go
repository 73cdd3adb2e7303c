// Package format reads and writes the pieces of the aifvzip container, which
// SPEC.md defines. It is for tools that inspect or assemble files; to compress
// and decompress, use package aifv.
//
// An input is a series of frames. A data frame is a header, blocks and an end
// marker. Each block states its sizes and closes with a checksum that is bound
// to its position. A lone block decodes on its own. From version 3, blocks may
// also form groups, in which each depends on those before it; see [Link].
// A skippable frame holds the index of the data frame before it, or an
// application's own data.
//
// A [Scanner] walks all of these without decoding, from a file or a pipe. The
// Append functions write them. Each data frame has a [Version], which limits the
// methods of its blocks; [Version.Describe] tells how a block is coded.
//
// A [Content] and the header types in it are what a block coder reads and writes.
// A tool that only lists or copies blocks needs none of them.
package format
