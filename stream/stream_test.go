package stream

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPaperExamples(t *testing.T) {
	for _, c := range []struct {
		code          *model.Code
		message, bits string
	}{
		{codeOf("0 10 11/1 1100", "01 10 11/1 1100"), "acdbaca", "01111001001101"},
		{codeOf("λ/1 000 001", "1 010 011"), "aabac", "1000011"},
		{codeOf("0 10 11/1 1100", "01 10 11/2 11000", "1 01 0010 0011"), "acdccbba", "01111000111101100"},
		{codeOf("λ/2 0000 0001", "1 010 011", "λ/1 0010 0011"), "aaabac", "100000011"},
	} {
		encoder, err := NewEncoder(c.code)
		require.NoError(t, err)
		packed, err := encoder.Encode(nil, []byte(c.message))
		require.NoError(t, err)
		assert.Equal(t, packBits(c.bits), packed, c.message)

		decoder, err := NewDecoder(c.code)
		require.NoError(t, err)
		message := make([]byte, len(c.message))
		require.NoError(t, decoder.Decode(message, packed))
		assert.Equal(t, c.message, string(message))
	}
}

// checkKernels holds every kernel to the reference on a message, and on a damaged
// copy of its streams.
func checkKernels(t *testing.T, r *rand.Rand, e *Encoder, d *Decoder, code *model.Code, message []byte) {
	want, wantSizes := referenceEncode(t, code, message, randomStreams(r))
	require.NoError(t, e.Reset(code))
	sizes := make([]int, len(wantSizes))
	packed, err := e.EncodeWide([]byte("kept"), message, sizes)
	require.NoError(t, err)
	require.True(t, bytes.Equal(append([]byte("kept"), want...), packed), "streams differ from the reference")
	require.Equal(t, wantSizes, sizes)

	require.NoError(t, d.Reset(code))
	src := slices.Concat(want, bytes.Repeat([]byte{byte(r.Uint32())}, r.IntN(2)*r.IntN(100)))
	decoded := make([]byte, len(message))
	require.NoError(t, d.DecodeWide(decoded, src, sizes))
	require.True(t, bytes.Equal(message, decoded), "decoded bytes differ")

	// Damage may leave the encoding of another message, but nothing else may pass.
	src[r.IntN(len(want))] ^= 1 << r.IntN(8)
	if err := d.DecodeWide(decoded, src, sizes); err != nil {
		require.ErrorIs(t, err, ErrCorrupt)
		return
	}
	again, _ := referenceEncode(t, code, decoded, len(sizes))
	require.True(t, bytes.Equal(src[:len(want)], again), "accepted streams that no message gives")
}

func TestKernelsMatchReference(t *testing.T) {
	rounds := 400
	if testing.Short() {
		rounds = 60
	}
	withEachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(1, 2))
		var e Encoder
		var d Decoder
		for range rounds {
			s := randomSource(r)
			checkKernels(t, r, &e, &d, s.code, s.draw(r, randomLength(r)))
		}
	})
}

// Long messages of short codewords are decoded by batches, from tables of several kinds.
func TestBatchesMatchReference(t *testing.T) {
	type kind struct{ narrow, runs bool }
	withEachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(15, 16))
		var e Encoder
		var d Decoder
		kinds := map[kind]bool{}
		for i := range 100 {
			var counts model.Counts
			var urn []byte
			for symbol, n, ratio := 0, 2000.0, 0.05+0.6*r.Float64(); n >= 1; symbol, n = symbol+1, n*ratio {
				urn = append(urn, bytes.Repeat([]byte{byte(symbol)}, int(n))...)
			}
			counts.Add(urn)
			code, err := model.Build(&counts, 1+i%3, 5+r.IntN(8))
			require.NoError(t, err)
			checkKernels(t, r, &e, &d, code, source{code: code, urn: urn}.draw(r, 4000+r.IntN(16000)))
			if tables := &d.tables; tables.batchBits > 0 {
				kinds[kind{len(tables.batches) < len(tables.singles), tables.maxRun > maxBatch}] = true
			}
		}
		assert.Len(t, kinds, 4, "the cases must reach every kind of table")
	})
}

// A dominant symbol gives a master at the root, and so batches that go on in runs. With
// few other symbols, the vector encoder takes every number of trees.
func TestDominantSymbolWithEveryNumberOfTrees(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(11, 12))
		var e Encoder
		var d Decoder
		for trees := 2; trees <= model.MaxTrees; trees++ {
			for _, others := range []int{1, 5, 14} {
				var counts model.Counts
				urn := bytes.Repeat([]byte{byte(r.IntN(2) * 200)}, others<<trees)
				for i := range others {
					urn = append(urn, byte(1+18*i))
				}
				counts.Add(urn)
				code, err := model.Build(&counts, trees, MaxLength)
				require.NoError(t, err)
				require.Len(t, code.Trees, trees)
				checkKernels(t, r, &e, &d, code, source{code: code, urn: urn}.draw(r, minRunSymbols+r.IntN(30000)))
				require.Equal(t, useAVX512, e.tables.vectorReady)
			}
		}
	})
}

func FuzzKernels(f *testing.F) {
	f.Add(uint64(1), []byte("abracadabra"), uint8(0))
	f.Add(uint64(2), []byte{0, 0, 0, 0, 0, 0, 0, 9, 0, 0, 200}, uint8(255))
	g := newGuards(f)
	f.Fuzz(func(t *testing.T, seed uint64, picks []byte, repeats uint8) {
		code := randomSource(rand.New(rand.NewPCG(seed, 0))).code
		message := bytes.Repeat(picks[:min(len(picks), 200)], 1+int(repeats))
		for i, pick := range message {
			message[i] = code.Symbols[int(pick)%len(code.Symbols)]
		}
		withEachKernel(t, func(t *testing.T) {
			checkKernels(t, rand.New(rand.NewPCG(seed, 1)), new(Encoder), new(Decoder), code, message)
			g.check(t, datagen.New(seed), append(message, 0))
		})
	})
}

// One Decoder meets messages that call for different tables.
func TestDecoderServesManyMessages(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 12 {
		s := randomSource(r)
		decoder, err := NewDecoder(s.code)
		require.NoError(t, err)
		for range 12 {
			message := s.draw(r, randomLength(r))
			packed, _ := referenceEncode(t, s.code, message, 1)
			decoded := make([]byte, len(message))
			require.NoError(t, decoder.Decode(decoded, packed))
			require.True(t, bytes.Equal(message, decoded))
		}
	}
}

func TestMissingSymbol(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		for _, code := range []*model.Code{
			codeOf("0 10 11"),
			codeOf("λ/1 000 001", "1 010 011"),
			codeOf("λ/2 0000 0001", "1 010 011", "λ/1 0010 0011"),
		} {
			encoder, err := NewEncoder(code)
			require.NoError(t, err)
			message := bytes.Repeat([]byte("aab"), 45)
			for at, symbol := range message {
				message[at] = 0xe7
				out, err := encoder.Encode([]byte("kept"), message)
				require.ErrorIs(t, err, ErrSymbol)
				require.ErrorContains(t, err, "0xe7")
				require.Equal(t, "kept", string(out))
				message[at] = symbol
			}
			_, err = encoder.Encode(nil, make([]byte, 3*encodeChunk))
			require.ErrorIs(t, err, ErrSymbol)
		}
	})
}

func TestStreamMustCloseExactly(t *testing.T) {
	decoder, err := NewDecoder(codeOf("0 10 110"))
	require.NoError(t, err)
	require.NoError(t, decoder.Decode(make([]byte, 2), packBits("010")))
	for name, src := range map[string][]byte{
		"empty":            {},
		"too few symbols":  packBits("0"),
		"too many symbols": packBits("0100"),
		"no closing bit":   {0b010},
		"bits in padding":  {0b1001010},
		"a further byte":   {0b1010, 0},
		"unused codeword":  packBits("0111"),
	} {
		assert.ErrorIs(t, decoder.Decode(make([]byte, 2), src), ErrCorrupt, name)
	}
	assert.ErrorIs(t, decoder.DecodeStreams(make([]byte, 2), []byte{2, 2}, []int{1, 2}), ErrCorrupt, "sizes past src")
}

func TestUnusableCodes(t *testing.T) {
	unsorted := codeOf("0 1")
	slices.Reverse(unsorted.Symbols)
	for want, code := range map[string]*model.Code{
		"no code":                nil,
		"0 trees":                {},
		"ascending":              unsorted,
		"1 nodes for 2 symbols":  codeOf("0", "1 01"),
		"T0 runs out":            codeOf("0 1 11"),
		"T1 runs out":            codeOf("0 1", "0 1"),
		"T2 runs out":            codeOf("0 1", "1 01", "0 1"),
		"degree 1":               codeOf("0/1 1"),
		"13 bits, and the limit": codeOf("0 1000000000000"),
	} {
		e, d := new(Encoder), new(Decoder)
		require.NoError(t, e.Reset(codeOf("0 1")))
		require.NoError(t, d.Reset(codeOf("0 1")))
		assert.ErrorContains(t, e.Reset(code), want)
		assert.ErrorContains(t, d.Reset(code), want)

		_, err := e.Encode(nil, []byte("a"))
		assert.ErrorIs(t, err, errNoCode)
		assert.ErrorIs(t, d.Decode(nil, []byte{1}), errNoCode)
	}
}

func TestAscends(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	for range 2000 {
		var symbols []byte
		for _, s := range r.Perm(256)[:1+r.IntN(1<<r.IntN(9))] {
			symbols = append(symbols, byte(s))
		}
		slices.Sort(symbols)
		require.True(t, ascends(symbols))
		if i := r.IntN(len(symbols)); i > 0 {
			symbols[i] = byte(int(symbols[i-1]) - r.IntN(2)*r.IntN(1+int(symbols[i-1])))
			require.False(t, ascends(symbols), "%v", symbols)
		}
	}
}

// The tables check a code in their own walk, which must agree with Validate.
func TestAcceptsExactlyTheValidCodes(t *testing.T) { withEachKernel(t, checkValidCodes) }

func checkValidCodes(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var d Decoder
	valid := 0
	for range 2000 {
		code := randomSource(r).code
		tree := code.Trees[r.IntN(len(code.Trees))]
		tree[r.IntN(len(tree))] = model.Node{Length: uint16(r.IntN(MaxLength + 1)), Degree: uint8(r.IntN(len(code.Trees) + r.IntN(8)/7))}
		err := d.Reset(code)
		require.Equal(t, code.Validate() == nil, err == nil, "%v: %v", code, err)
		if err == nil {
			valid++
		}
	}
	assert.InDelta(t, 1000, valid, 800)
}

func TestStreamCount(t *testing.T) {
	e, err := NewEncoder(codeOf("0 1"))
	require.NoError(t, err)
	d, err := NewDecoder(codeOf("0 1"))
	require.NoError(t, err)
	for _, n := range []int{0, MaxStreams + 1} {
		_, err := e.EncodeStreams(nil, nil, make([]int, n))
		assert.ErrorIs(t, err, errStreamCount)
		assert.ErrorIs(t, d.DecodeStreams(nil, nil, make([]int, n)), errStreamCount)
	}
	for _, n := range []int{0, MaxWideStreams + 1} {
		_, err := e.EncodeWide(nil, nil, make([]int, n))
		assert.ErrorIs(t, err, errWideCount)
		assert.ErrorIs(t, d.DecodeWide(nil, nil, make([]int, n)), errWideCount)
	}
}

func TestDstMayOverlapSrc(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		r := rand.New(rand.NewPCG(9, 10))
		for range 40 {
			s := randomSource(r)
			e, err := NewEncoder(s.code)
			require.NoError(t, err)
			d, err := NewDecoder(s.code)
			require.NoError(t, err)
			message, sizes := s.draw(r, 1+r.IntN(5000)), make([]int, randomStreams(r))
			want, err := e.EncodeWide(nil, message, sizes)
			require.NoError(t, err)

			buffer := make([]byte, 32<<10)
			src := buffer[r.IntN(2)*r.IntN(100):][:len(message)]
			copy(src, message)
			packed, err := e.EncodeWide(buffer[:0], src, sizes)
			require.NoError(t, err)
			require.True(t, bytes.Equal(want, packed))
			require.True(t, bytes.Equal(message, src), "src must stay as it was")

			copy(buffer, packed)
			require.NoError(t, d.DecodeWide(src, buffer, sizes))
			require.True(t, bytes.Equal(message, src))
		}
	})
}
