package reference

import (
	"encoding/binary"
	"slices"
)

// RepairChecksums returns a copy of input in which each checksum is right,
// up to the first fault of another kind, or to a frame of over limit bytes. It
// lets damaged input reach the rules that a checksum would hide.
func RepairChecksums(input []byte, limit int) []byte {
	input = slices.Clone(input)
	in := &fields{rest: input, overrun: ErrTruncated}
	for {
		version, kind, err := frameHeader(in, false)
		if err != nil || kind == 0 && !repairBlocks(in, version, limit) || kind != 0 && !repairSkippable(in, kind) {
			return input
		}
	}
}

func repairSkippable(in *fields, kind byte) bool {
	length, err := in.number(4)
	if err != nil || length > MaxBlock {
		return false
	}
	payload, err := in.bytes(int(length))
	return err == nil && repairChecksum(in, payload, uint64(kind))
}

func repairBlocks(in *fields, version, limit int) bool {
	for position := 0; ; {
		tag, err := in.small(1)
		if err != nil || tag/16 != 1 {
			return err == nil && endMarker(in, tag%16, uint64(position)) == nil
		}
		size, contentSize, err := blockSizes(in, tag%16)
		if err != nil || position+size > limit {
			return false
		}
		field, err := in.bytes(contentSize)
		if err != nil {
			return false
		}
		data, err := ContentField(field, size, version)
		if err != nil || !repairChecksum(in, data, uint64(position)) {
			return false
		}
		position += size
	}
}

func repairChecksum(in *fields, data []byte, seed uint64) bool {
	field, err := in.bytes(4)
	copy(field, binary.LittleEndian.AppendUint32(nil, uint32(Checksum(data, seed))))
	return err == nil
}
