package stream

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/model"
)

// checkKernels compares the kernels in use with the reference on a message, and on a
// damaged copy of its streams.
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
	simdtest.Each(t, func(t *testing.T) {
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
	simdtest.Each(t, func(t *testing.T) {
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
	simdtest.Each(t, func(t *testing.T) {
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
				require.Equal(t, simd.AVX512, e.tables.fitsAVX512)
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
		simdtest.Each(t, func(t *testing.T) {
			checkKernels(t, rand.New(rand.NewPCG(seed, 1)), new(Encoder), new(Decoder), code, message)
			g.check(t, datagen.New(seed), append(message, 0))
		})
	})
}
