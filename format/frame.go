package format

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/word"
)

// A frame header is the magic number, the version and the kind of frame
// (SPEC.md section 2).
const (
	magic = "\xA1" + markMagic

	// FrameHeaderSize is the length of the header that opens every frame.
	FrameHeaderSize = len(magic) + 2
	// identifierSize is the length of a dictionary's identifier.
	identifierSize = 4
	// MaxEndMarkerSize is the greatest length of an end marker.
	MaxEndMarkerSize = 1 + maxPositionWidth + ChecksumSize
)

// The kinds of frame. A reader refuses an unknown kind below minSkippableKind,
// and skips one from there up.
const (
	kindData        = 0x00
	kindDictionary  = 0x01 // a data frame whose header goes on with an identifier
	kindIndex       = 0x80
	kindApplication = 0x81

	minSkippableKind = 0x80
)

// A skippable frame is a frame header, the length of the payload, the payload
// and its checksum, which is seeded with the kind (SPEC.md section 7).
const (
	payloadLengthSize = 4
	maxPayloadSize    = 4 << 20
	skippableOverhead = FrameHeaderSize + payloadLengthSize + ChecksumSize

	// MaxApplicationData is the most data that an application frame holds.
	MaxApplicationData = maxPayloadSize - 1
)

// AppendFrameHeader appends the header of a data frame to dst. Blocks follow it, and then an end marker.
func AppendFrameHeader(dst []byte) []byte {
	return appendHeader(dst, kindData)
}

// AppendDictionaryFrameHeader appends the header of a data frame whose groups
// start from the dictionary with the given identifier, which is not 0. It is longer than
// [FrameHeaderSize].
func AppendDictionaryFrameHeader(dst []byte, id uint32) []byte {
	return binary.LittleEndian.AppendUint32(appendHeader(dst, kindDictionary), id)
}

// AppendEndMarker appends to dst the marker that closes a data frame of no more than one group,
// which decodes to total bytes. [Digest.AppendEndMarker] closes any data frame.
func AppendEndMarker(dst []byte, total uint64) []byte { return appendTotal(dst, tagEnd, total) }

func appendTotal(dst []byte, typ int, total uint64) []byte {
	width := word.Width(total)
	return word.Append(append(dst, byte(typ<<4|width)), total, width)
}

// AppendApplicationFrame appends to dst a skippable frame that holds tag and
// data. Readers refuse more than [MaxApplicationData] bytes of data.
func AppendApplicationFrame(dst []byte, tag byte, data []byte) []byte {
	// The data goes first, since it may lie where the header will.
	start := len(dst) + FrameHeaderSize + payloadLengthSize
	out := slices.Grow(dst, skippableOverhead+1+len(data))[:start+1+len(data)]
	copy(out[start+1:], data)
	openSkippable(out[:len(dst)], kindApplication)
	out[start] = tag
	return closeSkippable(out, start, kindApplication)
}

func appendHeader(dst []byte, kind byte) []byte {
	return append(append(dst, magic...), byte(newest), kind)
}

// openSkippable appends what precedes a payload, with its length left blank.
func openSkippable(dst []byte, kind byte) []byte {
	return word.Append(appendHeader(dst, kind), 0, payloadLengthSize)
}

// closeSkippable completes the frame whose payload is dst[start:].
func closeSkippable(dst []byte, start int, kind byte) []byte {
	binary.LittleEndian.PutUint32(dst[start-payloadLengthSize:], uint32(len(dst)-start))
	return AppendChecksum(dst, dst[start:], uint32(kind))
}
