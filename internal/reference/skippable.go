package reference

// Section 7: skippable frames.

// The kinds of skippable frame that have a meaning.
const (
	KindIndex       = 0x80
	KindApplication = 0x81
)

// skippableFrame checks what follows the frame header. The frame is the first
// of the input, or comes straight after the data frame previous, or neither.
func (d *decoder) skippableFrame(kind byte, first bool, previous *dataFrame) error {
	length, err := d.in.number(4)
	if err != nil {
		return err
	}
	if length > MaxBlock {
		return corrupt("length of a skippable frame")
	}
	payload, err := d.in.bytes(int(length))
	if err != nil {
		return err
	}
	sum, err := d.in.bytes(4)
	if err != nil {
		return err
	}
	if err := d.verify(sum, Checksum(payload, uint64(kind))); err != nil {
		return err
	}
	switch kind {
	case KindApplication:
		if len(payload) == 0 {
			return corrupt("an application frame without a tag")
		}
	case KindIndex:
		described, err := index(payload)
		switch {
		case err != nil || first:
			return err
		case previous == nil:
			return corrupt("an index that follows no data frame")
		case described.length != previous.length:
			return corrupt("an index for a frame of another length")
		case described.total != previous.total:
			return corrupt("an index for a frame of another total")
		}
	}
	return nil
}

// index follows section 7.2, and returns the frame that the payload describes.
func index(payload []byte) (dataFrame, error) {
	if len(payload) < 12 {
		return dataFrame{}, corrupt("an index of under 12 bytes")
	}
	tail := payload[len(payload)-12:]
	if littleEndian(tail[8:]) != uint64(len(payload)) {
		return dataFrame{}, corrupt("the index's repeated length")
	}
	offset, position, err := LastCheckpoint(payload[:len(payload)-12])
	if err != nil {
		return dataFrame{}, err
	}
	length := littleEndian(tail[:8])
	if length != offset+1+uint64(Width(position)) {
		return dataFrame{}, corrupt("the index's frame length")
	}
	return dataFrame{length, position}, nil
}

// LastCheckpoint returns the sums of an index's distances.
func LastCheckpoint(pairs []byte) (offset, position uint64, err error) {
	in := &fields{rest: pairs, overrun: corrupt("an unfinished checkpoint")}
	offset, position = 6, 0
	for count := 1; len(in.rest) > 0; count++ {
		if count == 65536 {
			return 0, 0, corrupt("too many checkpoints")
		}
		a, err := varint(in.next)
		if err != nil {
			return 0, 0, err
		}
		b, err := varint(in.next)
		if err != nil {
			return 0, 0, err
		}
		if a >= 1<<63-offset || b >= 1<<63-position {
			return 0, 0, corrupt("a checkpoint at 2^63 or beyond")
		}
		if b == 0 || (b-1)/MaxBlock >= a/9 {
			return 0, 0, corrupt("impossible distances")
		}
		offset, position = offset+a, position+b
	}
	return offset, position, nil
}
