package matches

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
)

// memory is what the filter reuses from one array to the next.
type memory struct {
	trial                 trial
	parser                lz.Parser
	finder                lz.Finder
	matches, repeats, far []lz.Match
	// arrays has a set for each depth, since the arrays of matches may have matches too.
	arrays [method.MaxDepth]lz.Arrays
}

func memoryOf(w *method.Writer) *memory { return method.MemoryOf[memory](&w.Memory, Info) }

// Arrays returns the memory for the arrays of a content at a depth.
func Arrays(w *method.Writer, depth int) *lz.Arrays { return &memoryOf(w).arrays[depth] }

// LiteralEntropy returns what one of the filter's plans expects a literal to cost, in quarter bits.
func LiteralEntropy(p *method.Plan) int { return *method.Settings[int](p) }

// Append appends a part as literals and copies of its own earlier bytes.
func (Filter) Append(w *method.Writer, dst []byte, a method.Array, p *method.Plan) []byte {
	m := memoryOf(w)
	effort := w.Options.PartParser
	m.far = m.far[:0]
	if a.IsText && w.Options.TextAsBlocks {
		effort = w.Options.Parser
		m.finder.Reset()
		m.repeats = m.finder.Find(m.repeats[:0], a.Data, 0, lz.AnchorSpacing)
		a.Repeats = m.repeats
		m.far = AppendLongRepeats(m.far, &a)
	}
	m.parser.Reset(effort, len(a.Data))
	m.matches = m.parser.Parse(m.matches[:0], a.Data, 0, m.far, LiteralEntropy(p))
	switch {
	case len(m.matches) > 0:
		arrays := &m.arrays[a.Depth]
		lz.Pack(arrays, a.Data, 0, m.matches, lz.FirstRecent)
		return AppendArrays(w, dst, &a, Info, arrays)
	case len(a.Data) <= coded.MaxFixed:
		return coded.CoderOf(w).AppendShort(dst, a.Data, coded.LiteralCodes)
	}
	return dst
}

// AppendArrays appends the content for the arrays of a parse of a. form is Info or GroupInfo.
func AppendArrays(w *method.Writer, dst []byte, a *method.Array, form *method.Info, arrays *lz.Arrays) []byte {
	dst = form.AppendTag(dst, 0)
	for _, array := range [...][]byte{arrays.Literals, arrays.Tokens, arrays.Lengths, arrays.Extra} {
		dst = binary.AppendUvarint(dst, uint64(len(array)))
	}
	dst = append(dst, arrays.Extra...)
	for _, array := range [...]struct {
		data  []byte
		codes coded.FixedGroup
	}{
		{arrays.Literals, coded.LiteralCodes}, {arrays.Tokens, coded.TokenCodes},
		{arrays.Distances, coded.DistanceCodes}, {arrays.Lengths, coded.LengthCodes},
	} {
		switch {
		case len(array.data) > coded.MaxFixed:
			dst = w.Parts.AppendPart(dst, partOf(a, array.data, array.codes == coded.LiteralCodes))
		case len(array.data) > 0:
			dst = coded.CoderOf(w).AppendShort(dst, array.data, array.codes)
		}
	}
	return dst
}

// If an array has at least minDeeplySearched bytes, the arrays that its parse makes are searched
// for filters too. They seldom gain, but the literals of a table are still numbers, and its
// tokens may have a period.
const minDeeplySearched = 128 << 10

// partOf returns the part for one of the arrays that a parse has made of a.
func partOf(a *method.Array, data []byte, isLiterals bool) method.Array {
	if len(a.Data) < minDeeplySearched {
		return method.Array{Data: data, Kind: method.Symbols, Depth: a.Depth + 1, NoMatches: true}
	}
	return method.Array{Data: data, Kind: method.Anything, Depth: a.Depth + 1, NoMatches: isLiterals}
}
