package conformance

// Every flipped bit and every cut of small archives. No decoder may deliver a wrong byte.

import (
	"bytes"
	"iter"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	. "github.com/aifvzip/aifvzip/internal/forge"
)

// An archive is one sound frame of the newest version.
type archive struct {
	name   string
	input  []byte
	blocks []archivedBlock
}

// An archivedBlock has its data, and the offsets of its group in the input. The first group
// counts as starting with the frame's header.
type archivedBlock struct {
	data                 []byte
	groupStart, groupEnd int
}

func archiveOf(name string, groups ...Group) archive {
	f := NewFrame(Header4, groups...)
	a, start, end := archive{name: name, input: f.Bytes()}, 0, len(f.Header)
	for i, g := range groups {
		end += len(f.Groups[i].Bytes())
		for _, p := range g.Pieces {
			a.blocks = append(a.blocks, archivedBlock{p.Data, start, end})
		}
		start = end
	}
	return a
}

func (a archive) data() (data []byte) {
	for _, b := range a.blocks {
		data = append(data, b.data...)
	}
	return data
}

// sealedRecords returns records drawn from a small pool, each of which ends in its own checksum,
// as those of a write-ahead log do. One may replace another without changing a linear checksum.
func sealedRecords(checksum func(data []byte, seed uint64) uint32) (data []byte) {
	s := newSource(1)
	var pool [][]byte
	for range 16 {
		record := s.Noise(12)
		pool = append(pool, Join(record, LE(uint64(checksum(record, 0)), 4)))
	}
	for range 200 {
		data = append(data, pick(s, pool...)...)
	}
	return data
}

func smallArchives() (archives []archive) {
	add := func(name string, groups ...Group) {
		archives = append(archives, archiveOf(name, groups...))
	}
	s := newSource(1)
	g := generator{source: s, version: 2, filters: 1}
	for _, m := range g.methods() {
		add(m.name, LoneBlock(g.blockOf(m, 120)))
	}
	for _, m := range []groupMethod{groupMatches, compact, fields} {
		add(m.name, s.nextBlock(prelude(), m, 100))
	}
	add("marks", mixedGroups()...)
	for name, data := range map[string][]byte{"records with CRC-32C": sealedRecords(CRC), "records with xxhash": sealedRecords(Checksum)} {
		input := must(aifv.Encode(nil, data, nil))
		archives = append(archives, archive{name, input, []archivedBlock{{data, 0, len(input)}}})
	}
	return archives
}

// A damage is an input that differs from its archive between two offsets of that.
type damage struct {
	input    []byte
	from, to int
}

// flipsAndCuts yields input with each bit flipped, and then each of its shorter starts.
func flipsAndCuts(input []byte) iter.Seq[damage] {
	return func(yield func(damage) bool) {
		step := 1
		if testing.Short() {
			step = 7
		}
		for bit := 0; bit < 8*len(input); bit += step {
			if !yield(damage{With(input, bit/8, input[bit/8]^1<<(bit%8)), bit / 8, bit/8 + 1}) {
				return
			}
		}
		for n := range input {
			if !yield(damage{input[:n], n, len(input)}) {
				return
			}
		}
	}
}

func TestEveryFlipAndCut(t *testing.T) {
	t.Parallel()
	for _, a := range smallArchives() {
		t.Run(a.name, func(t *testing.T) {
			data := a.data()
			requireDecodes(t, a.input, data)
			check := func(d damage, decoder string, got []byte, err error) {
				// A flip may leave a valid file, as when it changes a codeword that nothing uses.
				if !bytes.HasPrefix(data, got) || err == nil && len(got) != len(data) {
					require.Failf(t, "wrong bytes", "%s: error %v\ninput: %x", decoder, err, d.input)
				}
			}
			for d := range flipsAndCuts(a.input) {
				for _, way := range sequential[:2] {
					got, err := way.decode(d.input, outputLimit)
					check(d, way.name, got, err)
				}
				got, err := readAllAt(d.input, outputLimit)
				check(d, "ReaderAt", got, err)
			}
		})
	}
}
