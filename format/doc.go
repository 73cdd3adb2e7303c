// Package format reads and writes the pieces of the aifvzip container, which
// SPEC.md defines. It is for tools that inspect or assemble files; to compress
// and decompress, use package aifv.
//
// An input is a series of frames. A data frame is a header, groups of blocks and an end
// marker. Each block states its sizes and closes with a checksum of its decoded bytes, and
// may depend on the blocks before it in its group; see [Link]. A [Mark] opens each group but
// the first. A skippable frame holds the index of the data frame before it, or an
// application's own data.
//
// A [Scanner] walks all of these without decoding, from a file or a pipe, in every
// [Version]. [Version.Describe] tells how a block is coded. The Append functions write
// the newest version, so blocks that come from an earlier one cannot go in their frames.
package format
