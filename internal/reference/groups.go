package reference

// Section 3.1: groups.

import "slices"

// MaxGroup is the most bytes that the blocks of a group decode to.
const MaxGroup = 16777216

// A Group is the state that passes from block to block.
type Group struct {
	history []byte
	recent  recentDistances
	codes   [4]symbolCode
	size    int // of the blocks so far, and so without a dictionary's bytes
}

// NewGroup returns the state at the start of a group. The dictionary may be nil.
func NewGroup(d *Dictionary) *Group {
	g := &Group{recent: firstDistances, codes: startingCodes}
	if d != nil {
		g.history, g.codes = slices.Clone(d.bytes), d.codes
	}
	return g
}

// ContentField decodes the one content that fills the content field of the group's next
// block, which has size bytes and is in a frame of the given version.
func (g *Group) ContentField(field []byte, size, version int) ([]byte, error) {
	in := &byteFields{rest: field, overrun: corrupt("the content runs past its field")}
	decoded, err := content(in, size, place{version: version, group: g})
	if err != nil {
		return nil, err
	}
	if len(in.rest) > 0 {
		return nil, corrupt("the content does not fill its field")
	}
	g.history, g.size = append(g.history, decoded...), g.size+size
	return decoded, nil
}

// PackedWidth returns v for a block of the given size. The least v is 2 for a first
// block, and 1 for a linked one.
func PackedWidth(size, least int) int {
	v := 1
	for _, most := range []int{64, 1024, 16384, 262144} {
		if size > most {
			v++
		}
	}
	return max(v, least)
}

// packedSizes takes the sizes of a first or linked block, whose tag has the low four
// bits of p.
func packedSizes(in *byteFields, low, v, least int) (size, contentSize int, err error) {
	rest, err := in.number(v)
	if err != nil {
		return 0, 0, err
	}
	p, k := 16*rest+uint64(low), 4*v+2
	size, contentSize = int(p%(1<<k))+1, int(p>>k)+2
	switch {
	case v != PackedWidth(size, least):
		return 0, 0, corrupt("width of a block")
	case contentSize > size+1:
		return 0, 0, corrupt("content size")
	}
	return size, contentSize, nil
}
