package compact

import (
	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/model"
)

// A Decoder reads the compact contents of a group. Its zero value is ready for a group that has
// no dictionary.
type Decoder struct {
	codes  [kinds]*code // nil stands for a starting code
	sent   [kinds]code
	parsed model.Code
	padded []byte // for a stream that has too little after it
}

// Reset starts a group with the codes of a dictionary, or with the starting codes if nil.
func (d *Decoder) Reset(start *Codes) {
	d.codes = [kinds]*code{}
	if start != nil {
		d.codes = start.forDecoding
	}
}

var (
	errStream   = method.Corrupt("compact stream does not match its codes or its length")
	errSequence = method.Corrupt("a sequence does not fit its block")
	errDistance = method.Corrupt("a match starts before its group")
)

// Decode fills group[start:] from src, which is a compact content without its first byte and is
// not empty. It updates recent. dictionary is the history before group[0]. It may read the spare
// capacity of src, and is faster if that has eight bytes.
func (d *Decoder) Decode(dictionary, group []byte, start int, src []byte, recent *lz.Recent) (err error) {
	// The lowest bit says whether code changes come first. If they do, the stream starts on the byte
	// after them, and otherwise at the next bit.
	first := uint(1)
	if src[0]%2 == 1 {
		if src, err = d.change(src); err != nil {
			return err
		}
		first = 0
	}
	for k, c := range &d.codes {
		if c == nil {
			d.codes[k] = startingCodes[k].forDecoding()
		}
	}
	r := padded(src, &d.padded)
	r.position = first
	err = d.readSequences(&r, dictionary, group, start, recent)
	// A fault in the stream comes first, since the sequences after it are nonsense.
	r.settle()
	if r.failed || r.position > 8*uint(len(src)) || err == nil && !r.atEnd() {
		return errStream
	}
	return err
}

// change applies the code changes at the start of src, and returns what follows them.
func (d *Decoder) change(src []byte) (rest []byte, err error) {
	return parseChanges(src, &d.parsed,
		func(k kind, fixed sharedCode) { d.codes[k] = fixed.forDecoding() },
		func(k kind, escape int) {
			d.sent[k].setTable(&d.parsed, escape)
			d.codes[k] = &d.sent[k]
		})
}

// readSequences fills group[at:]. A kernel, if there is one, does most of that.
func (d *Decoder) readSequences(r *reader, dictionary, group []byte, at int, recent *lz.Recent) error {
	tokenCode, distanceCode := d.codes[tokens], d.codes[distances]
	for {
		at = readUsual(r, &d.codes, dictionary, group, at, recent)
		if len(group)-at < lz.MinMatch {
			break
		}
		e := tokenCode.table[r.peek()&tokenCode.mask]
		token := lz.Token(e.symbol())
		if r.isUsual(e) {
			r.position += e.length()
		} else {
			token = lz.Token(r.symbol(tokenCode))
		}
		count, hasExcess := token.Count()
		if hasExcess {
			count += r.excess(d.codes[lengths])
		}
		length, hasExcess := token.Length()
		if hasExcess {
			length += r.excess(d.codes[lengths])
		}
		if at+count == len(group) && length == lz.MinMatch {
			break
		}
		if at+count+length > len(group) {
			return errSequence
		}
		if count > 0 {
			r.symbols(group[at:at+count], d.codes[literals])
		}
		at += count

		window := r.peek()
		e = distanceCode.table[window&distanceCode.mask]
		symbol, extra := e.symbol(), uint32(0)
		if width := lz.ExtraBits(symbol); r.isUsual(e) {
			extra, r.position = uint32(window>>e.length())&(1<<(width%32)-1), r.position+e.length()+width
		} else {
			symbol = r.symbol(distanceCode)
			extra = r.bits(lz.ExtraBits(symbol))
		}
		distance := int(recent.Next(symbol, extra))

		// Most matches are short, and one move of a fixed size copies them without a branch on their length.
		const move = 32
		source := dictionary[min(uint(len(dictionary)+at-distance), uint(len(dictionary))):]
		if distance <= at {
			source = group[at-distance:]
		}
		if length <= min(move, distance) && len(source) >= move && len(group)-at >= move {
			low, high := [move / 2]byte(source), [move / 2]byte(source[move/2:])
			*(*[move / 2]byte)(group[at:]), *(*[move / 2]byte)(group[at+move/2:]) = low, high
		} else {
			inRange := lz.CopyMatch(dictionary, group, at, at+length, distance)
			if !inRange {
				return errDistance
			}
		}
		at += length
	}
	r.symbols(group[at:], d.codes[literals])
	return nil
}
