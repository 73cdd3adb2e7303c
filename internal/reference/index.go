package reference

// Section 7.2: the index.

import "slices"

// A checkpoint is where a group or the end marker starts.
type checkpoint struct{ offset, position uint64 }

// firstCheckpoint is never written, and stands for the first group wherever that is.
var firstCheckpoint = checkpoint{offset: 6, position: 0}

// index checks the payload of an index of the given version. The index is the first
// frame of the input, or comes straight after a data frame, or frame is nil.
func index(payload []byte, version int, first bool, frame *dataFrame) error {
	if len(payload) < 12 {
		return corrupt("an index of under 12 bytes")
	}
	pairs, tail := payload[:len(payload)-12], payload[len(payload)-12:]
	if littleEndian(tail[8:]) != uint64(len(payload)) {
		return corrupt("the index's repeated length")
	}
	list, err := checkpoints(pairs)
	if err != nil {
		return err
	}
	last := list[len(list)-1]
	length := last.offset + 1 + uint64(Width(last.position))
	if version >= 4 && len(list) > 2 {
		length += 4
	}
	switch {
	case littleEndian(tail[:8]) != length:
		return corrupt("the index's frame length")
	case first:
		return nil
	case frame == nil:
		return corrupt("an index that follows no data frame")
	case (version == 4) != (frame.version == 4):
		return corrupt("version of an index")
	case length != frame.length:
		return corrupt("an index for a frame of another length")
	case last.position != frame.total:
		return corrupt("an index for a frame of another total")
	case version == 4 && !slices.Equal(list[:len(list)-1], frame.listedGroups()):
		return corrupt("an index that lists other groups than it must")
	}
	return nil
}

// listedGroups returns the checkpoints that an index of version 4 has before the end marker's.
func (f *dataFrame) listedGroups() []checkpoint {
	g, stride := len(f.groups), 1
	for (g+stride-1)/stride > 65535 {
		stride *= 2
	}
	var list []checkpoint
	for number := 0; number < g; number += stride {
		list = append(list, f.groups[number].start)
	}
	if g > 0 {
		list[0] = firstCheckpoint
	}
	return list
}

// checkpoints returns the first checkpoint, and those that an index's distances give.
func checkpoints(pairs []byte) ([]checkpoint, error) {
	in := &byteFields{rest: pairs, overrun: corrupt("an unfinished checkpoint")}
	list := []checkpoint{firstCheckpoint}
	for len(in.rest) > 0 {
		if len(list) == 65536 {
			return nil, corrupt("too many checkpoints")
		}
		a, err := varint(in.next)
		if err != nil {
			return nil, err
		}
		b, err := varint(in.next)
		if err != nil {
			return nil, err
		}
		last := list[len(list)-1]
		if a >= 1<<63-last.offset || b >= 1<<63-last.position {
			return nil, corrupt("a checkpoint at 2^63 or beyond")
		}
		if b == 0 || (b-1)/MaxBlock >= a/9 {
			return nil, corrupt("impossible distances")
		}
		list = append(list, checkpoint{last.offset + a, last.position + b})
	}
	return list, nil
}

// LastCheckpoint returns the sums of an index's distances.
func LastCheckpoint(pairs []byte) (offset, position uint64, err error) {
	list, err := checkpoints(pairs)
	if err != nil {
		return 0, 0, err
	}
	last := list[len(list)-1]
	return last.offset, last.position, nil
}
