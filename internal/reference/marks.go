package reference

// Sections 3.3 and 3.4: marks and the digest.

import (
	"encoding/binary"
	"slices"
)

// markMagic follows the tag of a mark.
const markMagic = "\x46\x56\x1A"

// A mark holds its fields until the block after it has been read. All but the tag lie in
// the input, where they can be repaired.
type mark struct {
	tag                              byte
	magic, position, previous, check []byte
}

// takeMark takes what follows the tag of a mark, whose group is at the given position.
func takeMark(in *byteFields, w int, position uint64) (*mark, error) {
	if w != 0 && w != Width(position) {
		return nil, corrupt("width of a mark")
	}
	rest, err := in.bytes(3 + w + 4 + 4)
	if err != nil {
		return nil, err
	}
	m := &mark{
		tag: byte(16*tagMark + w), magic: rest[:3], position: rest[3:][:w],
		previous: rest[3+w:][:4], check: rest[7+w:],
	}
	switch {
	case string(m.magic) != markMagic:
		return nil, corrupt("magic number of a mark")
	case w != 0 && littleEndian(m.position) != position:
		return nil, corrupt("position of a mark")
	}
	return m, nil
}

// verifyMark checks a mark between the frame's latest block and one with the checksum next.
func (d *decoder) verifyMark(frame *dataFrame, m *mark, next []byte) error {
	if err := d.verify(m.previous, frame.lastChecksum()); err != nil {
		return err
	}
	var identifier uint64
	if frame.dictionary != nil {
		identifier = frame.dictionary.ID
	}
	checked := slices.Concat([]byte{m.tag}, m.magic, m.position, m.previous, next)
	return d.verify(m.check, Checksum(checked, identifier))
}

// digest checks the last field of a frame of several groups.
func (d *decoder) digest(frame *dataFrame) error {
	field, err := d.in.bytes(4)
	if err != nil {
		return err
	}
	var h uint64
	for _, group := range frame.groups {
		h = Checksum(binary.LittleEndian.AppendUint32(nil, uint32(group.lastChecksum)), h)
	}
	return d.verify(field, h)
}
