package block

import (
	"encoding/binary"
	"fmt"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/dictionary"
)

// Slack is how many bytes of any value src should have after the checksum for
// Decode to run at full speed.
const Slack = 256

// A Decoder holds the scratch memory for decoding blocks. Its zero value is ready.
type Decoder struct {
	// Dictionary is that of the frame, or nil. It is looked at when a group begins.
	Dictionary *dictionary.Dictionary

	contents content.Decoder
}

// A Scanner that has resumed within a frame does not know the version, so Decode checks it too.
var errEarlyGroup = fmt.Errorf("%w: a group of blocks in a frame before version 3", format.ErrUnsupported)

// Decode fills the last item.Size bytes of group with a block, and verifies them. The
// bytes before are those of the group's earlier blocks, which d decoded last and which may
// since have moved in memory. src starts with the block's content and checksum, and may go
// on past them. item must have the Version of its frame.
func (d *Decoder) Decode(group, src []byte, item *format.Item) error {
	if item.Link != format.Lone && item.Version < format.Version3 {
		return errEarlyGroup
	}
	switch item.Link {
	case format.Lone:
		d.contents.BeginGroup(nil)
	case format.First:
		d.contents.BeginGroup(d.Dictionary)
	}
	if err := d.contents.Decode(group, src[:item.ContentSize:len(src)], item.Size, int(item.Version)); err != nil {
		return err
	}
	if item.Version.BlockChecksum(group[len(group)-item.Size:], item.Position) != binary.LittleEndian.Uint32(src[item.ContentSize:]) {
		return format.ErrChecksum
	}
	return nil
}
