package aifv_test

import (
	"bytes"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

func TestEncodeAndDecodeAppend(t *testing.T) {
	for _, data := range [][]byte{nil, {7}, make([]byte, 300_000), skewed(300_000), flat(300_000)} {
		for _, o := range []*aifv.WriterOptions{nil, {BlockSize: small, Index: true, Concurrency: 2}, {BlockSize: small, WindowSize: 9 * small, Concurrency: 2}} {
			src := slices.Clone(data)
			room := append(make([]byte, 0, 4+aifv.MaxEncodedLen(len(src))), "head"...)
			frame, err := aifv.Encode(room, src, o)
			require.NoError(t, err)
			require.Same(t, &room[0], &frame[0])
			requireBytes(t, data, src)
			want := append([]byte("head"), encode(t, data, o)...)

			var results [][]byte
			for _, capacity := range []int{4, 4 + len(data)/2, 4 + len(data)} {
				got, err := aifv.Decode(append(make([]byte, 0, capacity), "head"...), frame[4:], &aifv.ReaderOptions{Concurrency: 2})
				require.NoError(t, err)
				require.Equal(t, len(got), cap(got))
				results = append(results, got)
			}
			// Later calls would overwrite a result that was scratch memory.
			_, err = aifv.Decode(nil, encode(t, flat(5000), o), nil)
			require.NoError(t, err)
			requireBytes(t, want, frame)
			for _, got := range results {
				requireBytes(t, append([]byte("head"), data...), got)
			}
		}
	}
}

// Its first guess at the size is too small, so dst moves within a group.
func TestDecodeGrowsDst(t *testing.T) {
	data := bytes.Repeat(logs(100*kib), 100)
	frame := encode(t, data, &aifv.WriterOptions{Level: 1, BlockSize: mib, WindowSize: 7 * mib})
	require.Less(t, len(frame), len(data)/4)
	eachConcurrency(t, func(t *testing.T, workers int) {
		got, err := aifv.Decode(append(make([]byte, 0, 3*mib/2), "head"...), frame, &aifv.ReaderOptions{Concurrency: workers})
		require.NoError(t, err)
		requireBytes(t, append([]byte("head"), data...), got)
	})
}

func TestDstThatOverlapsSrc(t *testing.T) {
	data := skewed(3*small + 5)
	eachConcurrency(t, func(t *testing.T, workers int) {
		wo := &aifv.WriterOptions{BlockSize: small, WindowSize: 2 * small, Concurrency: workers}
		frame := encode(t, data, wo)
		for _, c := range []struct {
			from, to []byte
			code     func(dst, src []byte) ([]byte, error)
		}{
			{data, frame, func(dst, src []byte) ([]byte, error) { return aifv.Encode(dst, src, wo) }},
			{frame, data, func(dst, src []byte) ([]byte, error) {
				return aifv.Decode(dst, src, &aifv.ReaderOptions{Concurrency: workers})
			}},
		} {
			const start = 100
			end := start + len(c.from)
			for _, length := range []int{0, start - 1, start, start + 1, end - 1, end} {
				memory := make([]byte, end+2*len(data))
				copy(memory[start:], c.from)
				want := slices.Concat(memory[:length], c.to)
				got, err := c.code(memory[:length], memory[start:end])
				require.NoError(t, err)
				requireBytes(t, want, got, length)
				requireBytes(t, c.from, memory[start:end], length)
				require.Equal(t, length == end, &got[0] == &memory[0], "only an overlap is a reason to allocate")
			}
		}
	})
}

func TestMaxEncodedLenRefusesWhatItCannotCount(t *testing.T) {
	require.Equal(t, -1, aifv.MaxEncodedLen(-1))
	require.Equal(t, -1, aifv.MaxEncodedLen(math.MaxInt-100))
}

func TestShortFrameOverhead(t *testing.T) {
	require.Len(t, encode(t, flat(100), nil), 116)
}

func TestEveryLengthRoundTrips(t *testing.T) {
	const defaultBlock, longBlock = 256 << 10, 1 << 20
	oneRare := bytes.Repeat([]byte{'a'}, format.MaxBlockSize+9)
	oneRare[9] = 'b'
	step := 1
	if testing.Short() || raceEnabled {
		step = 41
	}
	for name, source := range map[string][]byte{"flat": flat(len(oneRare)), "skewed": skewed(len(oneRare)), "one rare": oneRare} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var frame, got []byte
			roundTrip := func(n, alignment int, o aifv.WriterOptions) {
				data := source[alignment:][:n]
				var err error
				if frame, err = aifv.Encode(frame[:0], data, &o); err == nil {
					got, err = aifv.Decode(got[:0], frame, nil)
				}
				require.True(t, err == nil && bytes.Equal(data, got) && len(frame) <= aifv.MaxEncodedLen(n),
					"length %d, alignment %d, %+v: %d bytes, %v", n, alignment, o, len(frame), err)
			}
			for _, element := range []int{0, 1, 2, 3, 4, 8} {
				// Each element size has every length. Its alignments take turns, seven lengths at a time.
				alignments := max(element, 1)
				for n := 0; n <= small+1; n += step {
					roundTrip(n, n/7%alignments, aifv.WriterOptions{ElementSize: element, BlockSize: small, NoMatches: element > 0})
				}
				for alignment := range alignments {
					for n := range 64 {
						roundTrip(n, alignment, aifv.WriterOptions{ElementSize: element, BlockSize: small, NoMatches: element > 0})
					}
					for n := defaultBlock - 1; n <= defaultBlock+1; n++ {
						roundTrip(n, alignment, aifv.WriterOptions{ElementSize: element, NoMatches: element > 0})
					}
				}
			}
			var out bytes.Buffer
			z := aifv.NewWriter(nil)
			for n := 0; n <= small+1; n += step { // as a linked block
				const first = 50
				out.Reset()
				z.Reset(&out)
				write(t, z, source[:first])
				require.NoError(t, z.Flush())
				write(t, z, source[first:][:n])
				require.NoError(t, z.Close())
				requireDecodes(t, source[:first+n], out.Bytes())
			}
			roundTrip(longBlock, 0, aifv.WriterOptions{BlockSize: small, WindowSize: small + 1, Index: true})
			for n := longBlock - 1; n <= longBlock+1; n++ {
				roundTrip(n, 0, aifv.WriterOptions{})
			}
			for n := format.MaxBlockSize - 1; n <= format.MaxBlockSize+1; n++ {
				roundTrip(n, 0, aifv.WriterOptions{BlockSize: format.MaxBlockSize})
				roundTrip(n, 0, aifv.WriterOptions{}) // the size of a group too
			}
		})
	}
}

func TestEncodeAndDecodeFromManyGoroutines(t *testing.T) {
	setBatchSize(t, 2*small)
	source := skewed(100_000)
	var wg sync.WaitGroup
	for g := range 8 {
		wg.Go(func() {
			for i := range 20 {
				data := source[g*1000:][:i*3000]
				frame, err := aifv.Encode(nil, data, &aifv.WriterOptions{BlockSize: small << (g % 3), Concurrency: i % 4})
				assert.NoError(t, err)
				got, err := aifv.Decode(nil, frame, &aifv.ReaderOptions{Concurrency: i % 3})
				assert.NoError(t, err)
				assert.True(t, bytes.Equal(data, got))
			}
		})
	}
	wg.Wait()
}
