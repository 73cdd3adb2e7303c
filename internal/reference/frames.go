package reference

// Sections 2 and 3: frames and blocks.

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
)

// The first bytes of a frame, and the most bytes in a block.
const (
	Magic    = "\xA1\x46\x56\x1A"
	MaxBlock = 4194304
)

// The kinds of data frame.
const (
	KindData       = 0x00
	KindDictionary = 0x01
)

// dataFrame is what an index must agree with.
type dataFrame struct{ length, total uint64 }

// A decoder holds what is left of the input, and the output so far.
type decoder struct {
	in           *fields
	out          []byte
	limit        int
	dictionaries []*Dictionary
	repair       bool // a wrong checksum is overwritten, and is no fault
}

// Decode returns the bytes that input decodes to, or ErrLimit on coming to a
// block that would make them more than limit. With an error, it returns the
// bytes of the blocks before the fault.
func Decode(input []byte, limit int, dictionaries ...*Dictionary) ([]byte, error) {
	d := decoder{limit: limit, dictionaries: dictionaries}
	err := d.frames(input)
	return d.out, err
}

// RepairChecksums returns a copy of input in which each checksum is right, up to
// the first error of another kind. It lets damaged input reach the rules that a
// checksum would hide.
func RepairChecksums(input []byte, limit int, dictionaries ...*Dictionary) []byte {
	input = slices.Clone(input)
	d := decoder{limit: limit, dictionaries: dictionaries, repair: true}
	_ = d.frames(input) // what comes after an error stays as it is
	return input
}

func (d *decoder) frames(input []byte) error {
	d.in = &fields{rest: input, overrun: fmt.Errorf("%w: the input ends inside a frame", ErrTruncated)}
	var (
		sawData  bool
		previous *dataFrame // nil unless the frame before is a data frame
	)
	for len(d.in.rest) > 0 {
		left, decoded := len(d.in.rest), len(d.out)
		version, kind, err := frameHeader(d.in, sawData)
		if err != nil {
			return err
		}
		if kind >= 0x80 {
			if err := d.skippableFrame(kind, left == len(input), previous); err != nil {
				return err
			}
			previous = nil
			continue
		}
		var dictionary *Dictionary
		if kind == KindDictionary {
			if dictionary, err = d.namedDictionary(); err != nil {
				return err
			}
		}
		if err := d.blocks(version, dictionary); err != nil {
			return err
		}
		sawData, previous = true, &dataFrame{uint64(left - len(d.in.rest)), uint64(len(d.out) - decoded)}
	}
	if !sawData {
		return fmt.Errorf("%w: no data frame", ErrTruncated)
	}
	return nil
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
	if kind == KindDictionary && version < 3 || kind >= 0x02 && kind <= 0x7F {
		return 0, 0, reserved("frame kind")
	}
	return version, kind, nil
}

// blocks decodes a data frame from its first tag to its end marker.
func (d *decoder) blocks(version int, dictionary *Dictionary) error {
	var open *Group // nil unless the block before is a first or a linked one
	for start := len(d.out); ; {
		tag, err := d.in.small(1)
		if err != nil {
			return err
		}
		var (
			size, contentSize int
			group             *Group
		)
		position := uint64(len(d.out) - start)
		switch kind, low := tag/16, tag%16; {
		case kind == 1:
			size, contentSize, err = loneSizes(d.in, low)
			group, open = NewGroup(nil), nil
		case kind == 2:
			return endMarker(d.in, low, position)
		case version >= 3 && kind >= 4 && kind <= 7:
			size, contentSize, err = packedSizes(d.in, low, kind-2, 2)
			group = NewGroup(dictionary)
			open = group
		case version >= 3 && kind >= 8 && kind <= 12:
			size, contentSize, err = packedSizes(d.in, low, kind-7, 1)
			group = open
		default:
			return reserved("tag type")
		}
		switch {
		case err != nil:
			return err
		case group == nil:
			return corrupt("a linked block that follows no first or linked one")
		case group.size+size > MaxGroup:
			return corrupt("size of a group")
		}
		if err := d.block(group, size, contentSize, version, position); err != nil {
			return err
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

// block decodes what follows a block's header.
func (d *decoder) block(group *Group, size, contentSize, version int, position uint64) error {
	field, err := d.in.bytes(contentSize)
	if err != nil {
		return err
	}
	sum, err := d.in.bytes(4)
	if err != nil {
		return err
	}
	if len(d.out)+size > d.limit {
		return ErrLimit
	}
	decoded, err := group.ContentField(field, size, version)
	if err != nil {
		return err
	}
	if err := d.verify(sum, BlockChecksum(decoded, position, version)); err != nil {
		return err
	}
	d.out = append(d.out, decoded...)
	return nil
}

// BlockChecksum returns the checksum of a block in a frame of the given version.
func BlockChecksum(decoded []byte, position uint64, version int) uint64 {
	if version >= 3 {
		return crc(decoded, position)
	}
	return Checksum(decoded, position)
}

// verify compares the four bytes of a checksum with what they should be.
func (d *decoder) verify(field []byte, want uint64) error {
	if d.repair {
		binary.LittleEndian.PutUint32(field, uint32(want))
	}
	if littleEndian(field) != want {
		return ErrChecksum
	}
	return nil
}

// loneSizes takes the sizes of a lone block, whose tag has the width w.
func loneSizes(in *fields, w int) (size, contentSize int, err error) {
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

// ContentField decodes the content field of a lone block of size bytes, in a frame
// of the given version.
func ContentField(field []byte, size, version int) ([]byte, error) {
	return NewGroup(nil).ContentField(field, size, version)
}
