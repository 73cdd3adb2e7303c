package block

import (
	"encoding/binary"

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

// Decode fills the last item.Size bytes of group with a block, and verifies them. The
// bytes before are those of the group's earlier blocks, which d decoded last and which may
// since have moved in memory. src starts with the block's content and checksum, and may go
// on past them. A linked block that is given no earlier bytes is tried as if it began its group.
func (d *Decoder) Decode(group, src []byte, item *format.Item) error {
	switch {
	case item.Link == format.Lone:
		d.contents.BeginGroup(nil)
	case len(group) == item.Size:
		d.contents.BeginGroup(d.Dictionary)
	}
	if err := d.contents.Decode(group, src[:item.ContentSize:len(src)], item.Size, int(item.Version)); err != nil {
		return err
	}
	if item.Checksum(group[len(group)-item.Size:]) != binary.LittleEndian.Uint32(src[item.ContentSize:]) {
		return format.ErrChecksum
	}
	return nil
}
