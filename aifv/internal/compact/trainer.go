package compact

import (
	"encoding/binary"

	"github.com/aifvzip/aifvzip/aifv/internal/lz"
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

// Codes returns the code changes that suit the blocks, and the bits that the blocks then take.
func (t *Trainer) Codes() (changes []byte, bits int64) {
	changes, c, bits := make([]byte, choicesSize), noChanges, t.extraBits
	var b builder
	var trial code
	for k := range kinds {
		census := &t.census[k]
		best := proposal{}
		if census.total > 0 {
			o := outlook{census: census, inUse: census.bits(startingCodes[k].forEncoding()), later: census.total}
			b.weigh(census, 1)
			for trees := 1; trees <= maxTrees; trees++ {
				header := b.build(&trial, trees)
				if saved := o.newSaving(census.bits(&trial), 0); saved > best.saved {
					best = proposal{choice: trees, header: append(best.header[:0], header...), saved: saved}
				}
			}
			bits += o.inUse - best.saved
		}
		changes, c = append(changes, best.header...), c.with(k, best.choice)
	}
	binary.LittleEndian.PutUint16(changes, uint16(c))
	return changes, bits
}
