package reference

// Section 2: frames.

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

// A dataFrame is what has been decoded of a data frame.
type dataFrame struct {
	version       int
	dictionary    *Dictionary // nil if the frame names none
	length, total uint64      // length is known only after the end marker
	groups        []groupSummary
}

// A groupSummary is what marks, the digest and an index say of a group.
type groupSummary struct {
	start        checkpoint
	lastChecksum uint64
}

// A decoder holds what is left of the input, and the output so far.
type decoder struct {
	in           *byteFields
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
// checksum would hide. A mark's previous and check count as checksums, as does a
// digest. A mark's position does not.
func RepairChecksums(input []byte, limit int, dictionaries ...*Dictionary) []byte {
	input = slices.Clone(input)
	d := decoder{limit: limit, dictionaries: dictionaries, repair: true}
	_ = d.frames(input) // what comes after an error stays as it is
	return input
}

func (d *decoder) frames(input []byte) error {
	d.in = &byteFields{rest: input, overrun: fmt.Errorf("%w: the input ends inside a frame", ErrTruncated)}
	var (
		sawData  bool
		previous *dataFrame // nil unless the frame before is a data frame
	)
	for len(d.in.rest) > 0 {
		left := len(d.in.rest)
		version, kind, err := frameHeader(d.in, sawData)
		if err != nil {
			return err
		}
		if kind >= 0x80 {
			if err := d.skippableFrame(version, kind, left == len(input), previous); err != nil {
				return err
			}
			previous = nil
			continue
		}
		frame := &dataFrame{version: version}
		if kind == KindDictionary {
			if frame.dictionary, err = d.namedDictionary(); err != nil {
				return err
			}
		}
		if err := d.blocks(frame, left); err != nil {
			return err
		}
		frame.length = uint64(left - len(d.in.rest))
		sawData, previous = true, frame
	}
	if !sawData {
		return fmt.Errorf("%w: no data frame", ErrTruncated)
	}
	return nil
}

// frameHeader takes the six bytes that start a frame.
func frameHeader(in *byteFields, sawData bool) (version int, kind byte, err error) {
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
	if version < 1 || version > 4 {
		return 0, 0, reserved(fmt.Sprint("version ", version))
	}
	if kind == KindDictionary && version < 3 || kind >= 0x02 && kind <= 0x7F {
		return 0, 0, reserved("frame kind")
	}
	return version, kind, nil
}

// The types of tag.
const (
	tagLone        = 1
	tagEnd         = 2
	tagMark        = 3
	tagFirst       = 4 // to 7
	tagLinked      = 8 // to 12
	tagEndOfGroups = 13
)

// tag takes a tag, and returns its type and its bits 0–3.
func (d *decoder) tag(version int) (tagType, low int, err error) {
	tag, err := d.in.small(1)
	if err != nil {
		return 0, 0, err
	}
	tagType, low = tag/16, tag%16
	switch {
	case tagType == tagLone || tagType == tagEnd:
	case version >= 3 && tagType >= tagFirst && tagType < tagEndOfGroups:
	case version >= 4 && (tagType == tagMark || tagType == tagEndOfGroups):
	default:
		return 0, 0, reserved("tag type")
	}
	return tagType, low, nil
}

// endMarker checks what follows the tag of either end marker.
func (d *decoder) endMarker(frame *dataFrame, tagType, w int) error {
	several := frame.version >= 4 && len(frame.groups) >= 2
	if several != (tagType == tagEndOfGroups) {
		return corrupt("type of the end marker")
	}
	if w != Width(frame.total) {
		return corrupt("width of the end marker")
	}
	total, err := d.in.number(w)
	switch {
	case err != nil:
		return err
	case total != frame.total:
		return corrupt("total")
	case several:
		return d.digest(frame)
	}
	return nil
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
