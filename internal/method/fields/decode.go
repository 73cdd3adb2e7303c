package fields

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/method"
)

const (
	// batchSize is how many values of a column are made ready, or taken in, at a time.
	batchSize = 128
	// overrun is how far a copy may read and write past its bytes.
	overrun = 64
)

// A decoder is the memory for decoding.
type decoder struct {
	// store has the skeleton, the parts of all the columns, and slots for the numbers that have been printed.
	store    []byte
	pictures []picture
	stencils []stencil
	bounds   []uint32
	columns  []decodedColumn
	spans    []span // batchSize for each column
	// cursors is indexed by a column's number. Those that stand for no column are always empty.
	cursors [1 + maxColumns]cursor
	finder  positionFinder
	digits  digits
}

// A cursor is how far the holes have come in a column's batch.
type cursor struct {
	next, end uint32 // in decoder.spans
	// latest is where the column's latest value lies in the output.
	latest span
	source uint8
	_      [15]byte // the kernel indexes by multiples of 32
}

// A decodedColumn is a column whose parts lie in the store.
type decodedColumn struct {
	columnHeader
	// These are offsets in the store.
	ranksAt, stringsAt, integersAt, slotsAt int
	// These are the column's first entries in decoder.stencils and decoder.bounds, and the end of the latter.
	firstStencil, firstBound, endBound int
	printer                            printer
	ranks                              []byte // those that are still to come
}

var (
	errStrings = method.Corrupt("a column's strings do not end with the hole byte, or outnumber its values")
	errFields  = method.Corrupt("the holes, ranks and parts of fields do not match each other or their size")
)

// Decode decodes all the parts, and then fills the holes of the skeleton.
func (Filter) Decode(r *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	var p parser
	src, err := p.parse(c)
	if err != nil {
		return nil, err
	}
	d := method.MemoryOf[decoder](&r.Memory, Info)
	d.store, d.pictures, d.bounds, d.columns = d.store[:0], d.pictures[:0], d.bounds[:0], d.columns[:0]
	src, err = r.Parts.DecodePart(d.take(p.skeleton, c.Size), src)
	for i := 0; i < p.columns && err == nil; i++ {
		src, err = d.decodeColumn(r, &p, src, c.Size)
	}
	if err != nil {
		return nil, err
	}
	d.prepare()
	ok := d.merge(dst, p.header)
	if !ok {
		return nil, errFields
	}
	return src, nil
}

// take adds n bytes to the store, for a content of size bytes, and leaves room for an overrun.
// The parts of most contents are together smaller than that size, so one allocation serves.
func (d *decoder) take(n, size int) []byte {
	start := len(d.store)
	if start+n+overrun > cap(d.store) {
		d.store = buffer.WithCapacity(d.store, max(start+n+overrun, size)+size/4)
	}
	d.store = d.store[:start+n]
	return d.store[start : start+n : start+n]
}

// decodeColumn adds a column to d.columns, and returns what follows it.
func (d *decoder) decodeColumn(r *method.Reader, p *parser, src []byte, size int) (rest []byte, err error) {
	c := decodedColumn{firstStencil: len(d.pictures), firstBound: len(d.bounds)}
	if src, err = p.parseColumn(&c.columnHeader, &d.pictures, src); err != nil {
		return nil, err
	}
	parts := c.parts()
	for i, at := range [...]*int{&c.ranksAt, &c.stringsAt, &c.integersAt} {
		*at = len(d.store)
		if parts[i].Size == 0 {
			continue
		}
		if src, err = r.Parts.DecodePart(d.take(parts[i].Size, size), src); err != nil {
			return nil, err
		}
	}
	c.slotsAt = len(d.store)
	if c.integers > 0 {
		d.take(min(c.values, batchSize)*slotSize, size)
	}

	strings := d.store[c.stringsAt:c.integersAt]
	d.bounds = append(d.bounds, uint32(c.stringsAt))
	for at := 0; at < len(strings); at += chunkSize {
		ends := d.finder.find(strings[at:min(at+chunkSize, len(strings))], p.hole, uint32(c.stringsAt+at+1))
		if len(d.bounds)-c.firstBound+len(ends) > c.values+1 {
			return nil, errStrings
		}
		d.bounds = append(d.bounds, ends...)
	}
	c.endBound = len(d.bounds)
	if int(d.bounds[c.endBound-1]) != c.integersAt {
		return nil, errStrings
	}
	d.columns = append(d.columns, c)
	return src, nil
}

// prepare points the columns at the store and the tables, which no longer move.
func (d *decoder) prepare() {
	d.stencils = buffer.Resize(d.stencils, len(d.pictures))
	for i := range d.pictures {
		d.stencils[i].set(&d.pictures[i])
	}
	d.spans, d.cursors = buffer.Resize(d.spans, len(d.columns)*batchSize), [1 + maxColumns]cursor{}
	for i := range d.columns {
		c := &d.columns[i]
		c.ranks, d.cursors[i+1].source = d.store[c.ranksAt:c.stringsAt], uint8(c.source)
		c.printer = printer{
			stencils: d.stencils[c.firstStencil:][:c.pictures], bounds: d.bounds[c.firstBound:c.endBound],
			newestFirst: c.newestFirst, digits: &d.digits, integers: integers{d.store[c.integersAt:c.slotsAt], c.integerSize, c.base},
		}
		if r := c.reference; r.column != 0 {
			c.printer.integers.relate(&d.columns[r.column-1].printer.integers, r.offset, true)
		}
	}
}

// refill makes the next batch of a column ready. It reports false if there is no such column, or if it has
// no more values or a bad one.
func (d *decoder) refill(number byte) bool {
	if number == 0 || int(number) > len(d.columns) || len(d.columns[number-1].ranks) == 0 {
		return false
	}
	c := &d.columns[number-1]
	var memory [batchSize]uint16
	ranks := memory[:min(len(c.ranks)/c.rankSize, batchSize)]
	widen(ranks, c.ranks, c.rankSize)
	c.ranks = c.ranks[len(ranks)*c.rankSize:]

	d.digits.count = 0
	if p := &c.printer; p.taken < len(p.integers.data) {
		d.digits.count = min(len(ranks), (len(p.integers.data)-p.taken)/p.integers.size)
		toDigits(&d.digits, &p.integers, p.taken, d.digits.count)
	}
	cursor := &d.cursors[number]
	cursor.next = uint32(number-1) * batchSize
	cursor.end = cursor.next + uint32(len(ranks))
	return resolve(&c.printer, d.spans[cursor.next:cursor.end], ranks, d.store[c.slotsAt:], uint32(c.slotsAt))
}

// widen fills ranks from numbers of size bytes.
func widen(ranks []uint16, src []byte, size int) {
	if size == 1 {
		// Four at a time, of which those past the last lie in the store's overrun and in spare ranks.
		for i := 0; i < len(ranks); i += 4 {
			four, from := (*[4]uint16)(ranks[i:i+4]), (*[4]byte)(src[i:i+4])
			four[0], four[1], four[2], four[3] = uint16(from[0]), uint16(from[1]), uint16(from[2]), uint16(from[3])
		}
		return
	}
	for i := range ranks {
		ranks[i] = binary.LittleEndian.Uint16(src[2*i:])
	}
}
