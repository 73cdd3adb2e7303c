package reference

// Sections 2 and 3: frames and blocks.

import (
	"fmt"
	"strings"
)

// The first bytes of a frame, and the most bytes in a block.
const (
	Magic    = "\xA1\x46\x56\x1A"
	MaxBlock = 4194304
)

// dataFrame is what an index must agree with.
type dataFrame struct{ length, total uint64 }

// Decode returns the bytes that input decodes to, or ErrLimit on coming to a
// block that would make them more than limit. With an error, it returns the
// bytes of the blocks before the fault.
func Decode(input []byte, limit int) ([]byte, error) {
	in := &fields{rest: input, overrun: fmt.Errorf("%w: the input ends inside a frame", ErrTruncated)}
	var (
		out      []byte
		sawData  bool
		previous *dataFrame // nil unless the frame before is a data frame
	)
	for len(in.rest) > 0 {
		start := len(input) - len(in.rest)
		version, kind, err := frameHeader(in, sawData)
		if err != nil {
			return out, err
		}
		if kind >= 0x80 {
			if err := skippableFrame(in, kind, start == 0, previous); err != nil {
				return out, err
			}
			previous = nil
			continue
		}
		decoded, err := blocks(in, version, limit-len(out))
		out = append(out, decoded...)
		if err != nil {
			return out, err
		}
		end := len(input) - len(in.rest)
		sawData, previous = true, &dataFrame{uint64(end - start), uint64(len(decoded))}
	}
	if !sawData {
		return out, fmt.Errorf("%w: no data frame", ErrTruncated)
	}
	return out, nil
}

// frameHeader takes the six bytes that start a frame.
func frameHeader(in *fields, sawData bool) (version int, kind byte, err error) {
	if !strings.HasPrefix(Magic, string(in.rest[:min(len(Magic), len(in.rest))])) {
		if sawData {
			return 0, 0, ErrTrailing
		}
		return 0, 0, ErrForeign
	}
	header, err := in.bytes(6)
	if err != nil {
		return 0, 0, err
	}
	version, kind = int(header[4]), header[5]
	if version < 1 || version > 3 {
		return 0, 0, reserved(fmt.Sprint("version ", version))
	}
	if kind >= 0x01 && kind <= 0x7F {
		return 0, 0, reserved("frame kind")
	}
	return version, kind, nil
}

// blocks decodes a data frame from its first tag to its end marker.
func blocks(in *fields, version, limit int) ([]byte, error) {
	var out []byte
	for {
		tag, err := in.small(1)
		if err != nil {
			return out, err
		}
		switch w, position := tag%16, uint64(len(out)); tag / 16 {
		case 1:
			decoded, err := block(in, version, w, position, limit-len(out))
			if err != nil {
				return out, err
			}
			out = append(out, decoded...)
		case 2:
			return out, endMarker(in, w, position)
		default:
			return out, reserved("tag type")
		}
	}
}

func endMarker(in *fields, w int, sum uint64) error {
	if w != Width(sum) {
		return corrupt("width of the end marker")
	}
	total, err := in.number(w)
	if err == nil && total != sum {
		return corrupt("total")
	}
	return err
}

func block(in *fields, version, w int, position uint64, limit int) ([]byte, error) {
	size, contentSize, err := blockSizes(in, w)
	if err != nil {
		return nil, err
	}
	field, err := in.bytes(contentSize)
	if err != nil {
		return nil, err
	}
	sum, err := in.number(4)
	if err != nil {
		return nil, err
	}
	if size > limit {
		return nil, ErrLimit
	}
	decoded, err := ContentField(field, size, version)
	if err != nil {
		return nil, err
	}
	if sum != Checksum(decoded, position) {
		return nil, fmt.Errorf("%w: block", ErrChecksum)
	}
	return decoded, nil
}

func blockSizes(in *fields, w int) (size, contentSize int, err error) {
	if w < 1 || w > Width(MaxBlock+1) {
		return 0, 0, corrupt("width of a block")
	}
	if size, err = in.small(w); err != nil {
		return 0, 0, err
	}
	if contentSize, err = in.small(w); err != nil {
		return 0, 0, err
	}
	switch {
	case size < 1 || size > MaxBlock:
		return 0, 0, corrupt("size")
	case w != Width(uint64(size)+1):
		return 0, 0, corrupt("width of a block")
	case contentSize < 2 || contentSize > size+1:
		return 0, 0, corrupt("content size")
	}
	return size, contentSize, nil
}

// ContentField decodes the one content that fills the content field of a block of
// size bytes, in a frame of the given version.
func ContentField(field []byte, size, version int) ([]byte, error) {
	in := &fields{rest: field, overrun: corrupt("the content runs past its field")}
	decoded, err := content(in, size, place{version: version})
	if err != nil {
		return nil, err
	}
	if len(in.rest) > 0 {
		return nil, corrupt("the content does not fill its field")
	}
	return decoded, nil
}
