package block

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/format"
)

// Slack is how many bytes of any value src should have after the checksum for
// Decode to run at full speed.
const Slack = 3

// A Decoder holds the scratch memory for decoding blocks. Its zero value is
// ready.
type Decoder struct{}

// Decode fills dst with the block that starts at position in its frame, and
// verifies it. src starts with the block's content, of contentSize bytes, and
// its checksum; it may go on past them.
func (d *Decoder) Decode(dst, src []byte, contentSize int, position uint64) error {
	if src[0] != 0 || contentSize != len(dst)+1 {
		return format.ErrCorrupt
	}
	copy(dst, src[1:])
	if format.Checksum(dst, position) != binary.LittleEndian.Uint32(src[contentSize:]) {
		return format.ErrChecksum
	}
	return nil
}
