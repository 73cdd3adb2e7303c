package reference

// Sections 3 and 3.2: blocks and their checksums.

// blocks decodes a data frame from its first tag to its end marker. At the frame's
// start, left bytes of the input were still to come.
func (d *decoder) blocks(frame *dataFrame, left int) error {
	var open *Group // nil unless the block before is a first or a linked one
	for {
		here := checkpoint{offset: uint64(left - len(d.in.rest)), position: frame.total}
		tagType, low, err := d.tag(frame.version)
		if err != nil {
			return err
		}
		var b block
		if tagType == tagMark {
			if b.mark, err = takeMark(d.in, low, frame.total); err != nil {
				return err
			}
			if tagType, low, err = d.tag(frame.version); err != nil {
				return err
			}
		}
		opensGroup := tagType == tagLone || tagType >= tagFirst && tagType < tagLinked
		needsMark := frame.version >= 4 && opensGroup && len(frame.groups) > 0
		switch {
		case b.mark != nil && !needsMark:
			return corrupt("a mark that opens no later group")
		case b.mark == nil && needsMark:
			return corrupt("a later group without a mark")
		case tagType == tagEnd || tagType == tagEndOfGroups:
			return d.endMarker(frame, tagType, low)
		case tagType == tagLone:
			b.size, b.contentSize, err = loneSizes(d.in, low)
			b.group, open = NewGroup(nil), nil
		case opensGroup:
			b.size, b.contentSize, err = packedSizes(d.in, low, tagType-2, 2)
			b.group = NewGroup(frame.dictionary)
			open = b.group
		default:
			b.size, b.contentSize, err = packedSizes(d.in, low, tagType-7, 1)
			b.group = open
		}
		switch {
		case err != nil:
			return err
		case b.group == nil:
			return corrupt("a linked block that follows no first or linked one")
		case b.group.size+b.size > MaxGroup:
			return corrupt("size of a group")
		}
		sum, err := d.block(frame, b, frame.seed(opensGroup))
		if err != nil {
			return err
		}
		if opensGroup {
			frame.groups = append(frame.groups, groupSummary{start: here})
		}
		frame.groups[len(frame.groups)-1].lastChecksum = sum
		frame.total += uint64(b.size)
	}
}

// A block is what is known of one after its header.
type block struct {
	mark              *mark // nil if there is none before it
	group             *Group
	size, contentSize int
}

// block decodes what follows a block's header, and returns the block's checksum.
func (d *decoder) block(frame *dataFrame, b block, seed uint64) (uint64, error) {
	field, err := d.in.bytes(b.contentSize)
	if err != nil {
		return 0, err
	}
	sum, err := d.in.bytes(4)
	if err != nil {
		return 0, err
	}
	if len(d.out)+b.size > d.limit {
		return 0, ErrLimit
	}
	decoded, err := b.group.ContentField(field, b.size, frame.version)
	if err != nil {
		return 0, err
	}
	if err := d.verify(sum, BlockChecksum(decoded, seed, frame.version)); err != nil {
		return 0, err
	}
	if b.mark != nil {
		if err := d.verifyMark(frame, b.mark, sum); err != nil {
			return 0, err
		}
	}
	d.out = append(d.out, decoded...)
	return littleEndian(sum), nil
}

// seed returns the seed for the checksum of the frame's next block.
func (f *dataFrame) seed(opensGroup bool) uint64 {
	switch {
	case f.version < 4:
		return f.total
	case !opensGroup:
		return f.lastChecksum()
	case len(f.groups) == 0:
		return 0
	}
	return 1
}

// lastChecksum returns the checksum of the frame's latest block.
func (f *dataFrame) lastChecksum() uint64 { return f.groups[len(f.groups)-1].lastChecksum }

// BlockChecksum returns the checksum of a block in a frame of the given version. Before
// version 4, the seed is the block's position.
func BlockChecksum(decoded []byte, seed uint64, version int) uint64 {
	if version == 3 {
		return crc(decoded, seed)
	}
	return Checksum(decoded, seed)
}

// loneSizes takes the sizes of a lone block, whose tag has the width w.
func loneSizes(in *byteFields, w int) (size, contentSize int, err error) {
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
