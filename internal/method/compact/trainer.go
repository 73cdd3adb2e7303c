package compact

import (
	"bytes"
	"encoding/binary"

	"github.com/aifvzip/aifvzip/internal/lz"
)

// A Trainer makes the codes of a dictionary from the sequences of sample messages. Its zero
// value has seen none.
type Trainer struct {
	census    [kinds]census
	extraBits int64
}

// Add counts the symbols of a block. Together, the blocks must stand for under 2 GiB.
func (t *Trainer) Add(b Block) {
	b.withLastToken(func() {
		for k := range kinds {
			t.census[k].add(b.symbols(k))
		}
	})
	for _, symbol := range b.arrays.Distances {
		t.extraBits += int64(lz.ExtraBits(symbol))
	}
}

// Codes returns the code changes that suit the blocks, and about the bits that others like them then take.
func (t *Trainer) Codes() (changes []byte, bits int64) {
	changes, c, bits := make([]byte, choicesSize), noChanges, t.extraBits
	var b builder
	var trial code
	for k := range kinds {
		census, best := &t.census[k], proposal{}
		if census.total > 0 {
			// A header costs nothing here, since it is not sent with the messages.
			o := outlook{census: census, inUse: census.bits(startingCodes[k].forEncoding()), later: census.total}
			b.weigh(census, 1)
			for trees := 1; trees <= maxTrees; trees++ {
				header := b.build(&trial, trees)
				bits := census.bits(&trial)
				if saved := o.newSaving(bits, 0); saved > best.saved && (trees == 1 || o.secondTreePays(bits, 0, best)) {
					best = proposal{choice: trees, header: bytes.Clone(header), saved: saved}
				}
			}
			bits += o.inUse - best.saved
		}
		changes, c = append(changes, best.header...), c.with(k, best.choice)
	}
	binary.LittleEndian.PutUint16(changes, uint16(c))
	return changes, bits
}
