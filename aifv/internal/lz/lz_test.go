package lz

import (
	"bytes"
	"slices"
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	twoWays = Effort{TableBits: 16, Ways: 2, Inserted: 20}
	chained = [3]Chain{{Hashed: 4, Depth: 4, LinkBits: 10}, {Hashed: 8, Depth: 4, LinkBits: 22}, {Hashed: 16, Depth: 4, LinkBits: 22}}
	efforts = map[string]*Effort{
		"one table":  {TableBits: 14},
		"two tables": {TableBits: 16, Ways: 1},
		"two ways":   &twoWays,
		"lazy":       {Chains: chained, Enough: 64, LookAhead: 2},
		"optimal":    {Chains: chained, Enough: 128, First: &twoWays},
	}
)

func parse(src []byte, e *Effort) *Arrays {
	a := new(Arrays)
	new(Parser).Parse(a, src, e, 20)
	return a
}

// expand puts the literals where Expand wants them, and returns the n bytes or nil.
func expand(a Arrays, n int) []byte {
	data := make([]byte, n)
	a.Literals = append(data[:n-len(a.Literals)], a.Literals...)[n-len(a.Literals):]
	if !Expand(data, &a) {
		return nil
	}
	return data
}

func (a *Arrays) size() int {
	return len(a.Literals) + len(a.Tokens) + len(a.Lengths) + len(a.Distances) + len(a.Extra)
}

// awkward returns inputs with long runs of literals, long matches and every short period.
func awkward(n int) map[string][]byte {
	s := datagen.New(1)
	var periods, mixed []byte
	for len(periods) < n {
		periods = append(periods, bytes.Repeat(s.Noise(1+s.IntN(40)), 1+s.IntN(30))...)
	}
	for len(mixed) < n {
		mixed = append(mixed, s.Noise(1+s.IntN(1<<s.IntN(11)))...)
		from := s.IntN(len(mixed))
		mixed = append(mixed, mixed[from:min(from+s.IntN(1<<s.IntN(12)), len(mixed))]...)
	}
	kinds := datagen.EveryKind(n)
	kinds["periods"], kinds["mixed"] = periods[:n], mixed[:n]
	return kinds
}

func TestEveryParserRoundTripsOnEveryKernel(t *testing.T) {
	for kind, src := range awkward(70000) {
		for name, e := range efforts {
			var first *Arrays
			withEachKernel(func() {
				a := parse(src, e)
				require.True(t, bytes.Equal(src, expand(*a, len(src))), "%s, %s", kind, name)
				if first == nil {
					first = a
				}
				require.True(t, assert.ObjectsAreEqual(first, a), "%s, %s", kind, name)
			})
		}
	}
}

func TestEveryShortLengthRoundTrips(t *testing.T) {
	var p Parser
	var a Arrays
	kinds := awkward(200)
	withEachKernel(func() {
		for _, kind := range []string{"zeros", "periods", "mixed"} {
			for n := 1; n <= len(kinds[kind]); n++ {
				for name, e := range efforts {
					p.Parse(&a, kinds[kind][:n], e, 20)
					require.Equal(t, kinds[kind][:n], expand(a, n), "%d of %s, %s", n, kind, name)
					require.Equal(t, parse(kinds[kind][:n], e).size(), a.size(), "after reuse")
				}
			}
		}
	})
}

func TestFindsTheFarthestMatch(t *testing.T) {
	const size, repeated = 4 << 20, 1000
	src := make([]byte, size)
	copy(src, datagen.New(1).Noise(repeated))
	copy(src[size-repeated:], src)
	for name, e := range efforts {
		a := parse(src, e)
		assert.Less(t, a.size(), repeated+100, name)
		require.True(t, bytes.Equal(src, expand(*a, size)), name)
	}
}

func TestHarderSearchesFindMore(t *testing.T) {
	src, previous := datagen.New(1).Log(300<<10), 1<<30
	for _, name := range []string{"one table", "two ways", "optimal"} {
		size := parse(src, efforts[name]).size()
		assert.Less(t, size, previous, name)
		previous = size
	}
}

func TestDistanceSymbolsCoverEveryDistanceOnce(t *testing.T) {
	for family, shift := range familyShifts {
		next := uint32(1)
		for bucket, r := range distanceRanges[repeats+family*buckets:][:buckets] {
			require.Equal(t, next<<shift, r.base)
			for _, units := range []uint32{next, next + 1<<r.width - 1} {
				got, width := bucketOf(units)
				require.Equal(t, [2]uint32{uint32(bucket), uint32(r.width)}, [2]uint32{got, width})
			}
			next += 1 << r.width
		}
		assert.EqualValues(t, 4<<20, next)
	}
}

func TestAlignedDistancesSaveTheirLowBits(t *testing.T) {
	s := datagen.New(1)
	pool := s.Noise(8 * 300)
	var src []byte
	for range 20000 {
		src = append(src, pool[8*s.IntN(300):][:8]...)
	}
	a := parse(src, &twoWays)
	eights := 0
	for _, symbol := range a.Distances {
		eights += oneIf(symbol >= repeats+2*buckets)
	}
	assert.Greater(t, eights, len(a.Distances)*9/10)
}

func TestCorruptArraysAreRefused(t *testing.T) {
	// "ab", a match of 40 bytes from 2 back, "c", a match of 3 from 9 back, and 40 literals.
	tail := bytes.Repeat([]byte("."), 40)
	valid := Arrays{
		Literals: append([]byte("abc"), tail...), Tokens: []byte{2<<5 | 31, 1 << 5}, Lengths: []byte{6},
		Distances: []byte{repeats + 1, repeats + 7}, Extra: []byte{1},
	}
	const size = 2 + 40 + 1 + 3 + 40
	withEachKernel(func() {
		require.Equal(t, slices.Concat(bytes.Repeat([]byte("ab"), 21), []byte("caba"), tail), expand(valid, size))
		assert.Nil(t, expand(valid, size-1), "matches overrun")
		assert.Nil(t, expand(valid, size+1), "matches fall short")
		for name, change := range map[string]func(a *Arrays){
			"before the start":   func(a *Arrays) { a.Distances = []byte{repeats + 2, repeats + 7} },
			"a first repeat":     func(a *Arrays) { a.Distances = []byte{1, repeats + 7} },
			"a symbol too large": func(a *Arrays) { a.Distances, a.Extra = []byte{repeats + 1, repeats + families*buckets}, nil },
			"too many literals":  func(a *Arrays) { a.Tokens, a.Lengths = []byte{2<<5 | 31, 7 << 5}, []byte{6, 35} },
			"no length":          func(a *Arrays) { a.Lengths = nil },
			"a length left over": func(a *Arrays) { a.Lengths = []byte{6, 0} },
			"a cut varint":       func(a *Arrays) { a.Lengths = []byte{longLength, 0x80} },
			"a huge varint":      func(a *Arrays) { a.Lengths = []byte{longLength, 0xff, 0xff, 0xff, 0xff, 0x7f} },
			"no extra bits":      func(a *Arrays) { a.Extra = nil },
			"an extra byte":      func(a *Arrays) { a.Extra = []byte{1, 0} },
			"padding that is 1":  func(a *Arrays) { a.Extra = []byte{3} },
		} {
			a := valid
			change(&a)
			assert.Nil(t, expand(a, size), name)
		}
	})
}

func TestProbeFindsFarRepeatsAndNothingElse(t *testing.T) {
	const piece = 256 << 10
	examine := func(src []byte) Evidence {
		var p Probe
		p.Reset(src)
		p.Examine(0, piece)
		return p.Examine(piece, 2*piece)
	}
	for seed := range uint64(8) {
		s := datagen.New(seed)
		noise := s.Noise(2 * piece)
		e := examine(noise)
		assert.Zero(t, e.Repeated)
		assert.InDelta(t, 31, e.Entropy, 1)
		assert.Equal(t, piece, e.From)

		copy(noise[piece+12345:], noise[:piece])
		e = examine(noise)
		assert.Greater(t, e.Repeated, 256/3)
		assert.Less(t, e.From, piece)
	}
}
