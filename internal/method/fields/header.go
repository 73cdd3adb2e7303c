package fields

import (
	"encoding/binary"
	"slices"

	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/word"
)

const (
	// maxColumns is the most columns, and maxPictures the most pictures in one.
	maxColumns, maxPictures = 255, 64
	// The parts together have at most maxGrowth times the bytes that the content stands for.
	maxGrowth = 3
)

// Each value of a column has a rank, which says where its text comes from. The ranks from
// firstPicture on name the column's pictures, and those after them its earlier strings.
const (
	newString    = 0 // the column's next string
	echo         = 1 // the latest value of the column's source
	firstPicture = 2
)

// A header is what precedes the skeleton.
type header struct {
	// hole is the byte that opens a hole. The next byte, XOR hole, is the number of a column, from 1.
	hole     byte
	columns  int
	skeleton int // its size
}

func (h header) append(dst []byte) []byte {
	return binary.AppendUvarint(append(Info.AppendTag(dst, 0), h.hole, byte(h.columns)), uint64(h.skeleton))
}

// A columnHeader is what precedes the three parts of a column: its ranks, its strings and its integers.
type columnHeader struct {
	values   int
	rankSize int // 1 or 2 bytes
	// newestFirst says that the ranks of earlier strings count back from the newest.
	newestFirst bool
	// source is the number of the column that an echo repeats, or 0.
	source int
	// strings is the size of that part. Each string is followed by the hole byte.
	strings  int
	pictures int
	// There are so many integers of integerSize bytes. A number is base plus an integer.
	integers, integerSize int
	base                  int64
	reference             reference
}

// The first byte of a columnHeader has in its low three bits the index of integerSize among integerSizes, and then these flags.
const (
	hasWideRanks = 1 << (3 + iota)
	isNewestFirst
	hasSource
	hasStrings
	hasReference
)

var integerSizes = [...]int{0, 1, 2, 3, 4, 8}

// append appends the header, whose pictures are given.
func (h *columnHeader) append(dst []byte, pictures []picture) []byte {
	flags := len(dst)
	dst = binary.AppendUvarint(append(dst, byte(slices.Index(integerSizes[:], h.integerSize)|(h.rankSize-1)*hasWideRanks)), uint64(h.values))
	if h.newestFirst {
		dst[flags] |= isNewestFirst
	}
	if h.source != 0 {
		dst[flags] |= hasSource
		dst = append(dst, byte(h.source))
	}
	if h.strings != 0 {
		dst[flags] |= hasStrings
		dst = binary.AppendUvarint(dst, uint64(h.strings))
	}
	if h.integers == 0 {
		return dst
	}
	dst = binary.AppendVarint(binary.AppendUvarint(dst, uint64(h.values-h.integers)), h.base)
	if h.reference.column != 0 {
		dst[flags] |= hasReference
		dst = append(dst, byte(h.reference.column), byte(h.reference.offset))
	}
	dst = append(dst, byte(len(pictures)))
	for i := range pictures {
		dst = pictures[i].append(dst)
	}
	return dst
}

func (h *columnHeader) parts() [3]method.Part {
	return [...]method.Part{{Role: "ranks", Size: h.values * h.rankSize}, {Role: "strings", Size: h.strings}, {Role: "integers", Size: h.integers * h.integerSize}}
}

// A parser reads the headers of a content, and checks them against each other.
type parser struct {
	header
	// room and holes are how many more bytes the parts may have, and how many more values the columns.
	room, holes int
	// parsed is the number of columns so far. hasIntegers is indexed by a column's number.
	parsed      int
	hasIntegers [1 + maxColumns]bool
}

var errSizes = method.Corrupt("the parts of fields do not fit their size")

// parse reads the header before the skeleton, and returns what follows it.
func (p *parser) parse(c method.Content) (rest []byte, err error) {
	fixed, src, err := method.Take(c.Body, 2)
	if err != nil {
		return nil, err
	}
	p.hole, p.columns = fixed[0], int(fixed[1])
	p.skeleton, rest, err = method.ParseLength(src)
	p.room, p.holes = maxGrowth*c.Size-p.skeleton, p.skeleton/2
	switch {
	case err != nil:
		return nil, err
	case p.columns == 0:
		return nil, method.Corrupt("fields have no column")
	case p.room < 0 || p.skeleton == 0:
		return nil, errSizes
	}
	return rest, nil
}

// parseColumn reads the header of a column, appends its pictures, and returns what follows it.
func (p *parser) parseColumn(h *columnHeader, pictures *[]picture, src []byte) (rest []byte, err error) {
	r := reader{src: src}
	flags := r.byte()
	if flags%8 >= len(integerSizes) || flags%8 == 0 && flags&hasReference != 0 {
		return nil, method.Unsupported("column flags", flags)
	}
	*h = columnHeader{integerSize: integerSizes[flags%8], rankSize: 1 + flags/hasWideRanks%2, newestFirst: flags&isNewestFirst != 0}
	h.values = r.length()
	if flags&hasSource != 0 {
		h.source = r.byte()
		r.require(h.source >= 1 && h.source <= p.columns, errSource)
	}
	if flags&hasStrings != 0 {
		h.strings = r.length()
		r.require(h.strings > 0, errSizes)
	}
	if h.integerSize != 0 {
		h.integers, h.base = h.values-r.length(), r.signed()
		r.require(h.integers > 0, errSizes)
		if flags&hasReference != 0 {
			h.reference = reference{r.byte(), int(int8(r.byte()))}
			r.require(p.hasIntegers[h.reference.column], errReference)
		}
		h.pictures = r.byte()
		r.require(h.pictures >= 1 && h.pictures <= maxPictures, errPictures)
		for i := 0; i < h.pictures && r.err == nil; i++ {
			*pictures = append(*pictures, r.picture())
		}
	}
	p.parsed++
	p.hasIntegers[p.parsed], p.holes = h.integers > 0, p.holes-h.values
	for _, part := range h.parts() {
		p.room -= part.Size
		r.require(part.Size <= method.MaxSize, errSizes)
	}
	r.require(p.holes >= 0 && p.room >= 0, errSizes)
	return r.src, r.err
}

var (
	errSource    = method.Corrupt("a column's source is not a column")
	errReference = method.Corrupt("a column's reference is not an earlier column with integers")
	errPictures  = method.Corrupt("a column's number of pictures is out of range")
	errBase      = method.Corrupt("a column's base is out of range, or written too long")
)

// A reader takes the fields of a header from src. It keeps its first error, and gives zeros after that.
type reader struct {
	src []byte
	err error
}

func (r *reader) require(ok bool, fault error) {
	if !ok && r.err == nil {
		r.src, r.err = nil, fault
	}
}

func (r *reader) bytes(n int) []byte {
	taken, rest, err := method.Take(r.src, n)
	r.src = rest
	r.require(err == nil, err)
	return taken
}

func (r *reader) byte() int { return int(word.Parse(r.bytes(1))) }

func (r *reader) length() int {
	n, rest, err := method.ParseLength(r.src)
	r.src = rest
	r.require(err == nil, err)
	return n
}

func (r *reader) signed() int64 {
	v, n := binary.Varint(r.src)
	r.require(n != 0, method.ErrCut)
	r.require(n == 1 || n > 1 && r.src[n-1] != 0, errBase)
	r.bytes(max(n, 0))
	return v
}

// Describe gives the skeleton, and each column with its form and its parts.
func (Filter) Describe(parts method.PartDescriber, d *method.Description, c method.Content) (rest []byte, err error) {
	var p parser
	src, err := p.parse(c)
	if err != nil {
		return nil, err
	}
	d.AddNumber("columns", p.columns)
	src, err = parts.DescribeParts(d, src, method.Part{Role: "skeleton", Size: p.skeleton})
	for i := 0; i < p.columns && err == nil; i++ {
		src, err = p.describeColumn(parts, d, src)
	}
	return src, err
}

// describeColumn adds a column to d.Parts. Its Method is its form, and its Size that of its parts.
func (p *parser) describeColumn(parts method.PartDescriber, d *method.Description, src []byte) (rest []byte, err error) {
	var h columnHeader
	var pictures []picture
	if rest, err = p.parseColumn(&h, &pictures, src); err != nil {
		return nil, err
	}
	column := method.Description{Method: "strings", Role: "column"}
	column.AddNumber("values", h.values)
	if h.integers > 0 {
		column.Method = "numbers"
		column.AddWord("picture", pictures[0].String())
		column.AddNumber("pictures", h.pictures)
	}
	if h.reference.column != 0 {
		column.AddNumber("predicted_from", h.reference.column)
	}
	if h.source != 0 {
		column.AddNumber("echoes", h.source)
	}
	own := h.parts()
	rest, err = parts.DescribeParts(&column, rest, own[:]...)
	column.Size, column.Packed = own[0].Size+own[1].Size+own[2].Size, len(src)-len(rest)
	d.Parts = append(d.Parts, column)
	return rest, err
}
