package aifv_test

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

func TestReaderKeepsTheContractOfIO(t *testing.T) {
	data := logs(5*small + 3)
	eachGrouping(t, func(t *testing.T, o aifv.WriterOptions) {
		frame := encode(t, data, &o)
		for _, source := range []io.Reader{bytes.NewReader(frame), iotest.OneByteReader(bytes.NewReader(frame))} {
			require.NoError(t, iotest.TestReader(newReader(t, source, &aifv.ReaderOptions{Concurrency: o.Concurrency}), data))
		}
	})
}

func TestReaderReset(t *testing.T) {
	data, frame := shortFrame(t)
	requireFresh := func(t *testing.T, z *aifv.Reader) {
		require.NoError(t, z.Reset(bytes.NewReader(slices.Concat(frame, frame))))
		got, err := io.ReadAll(z)
		require.NoError(t, err)
		requireBytes(t, slices.Concat(data, data), got)
	}
	var zero aifv.Reader
	require.NoError(t, zero.Close())
	_, err := zero.Read(make([]byte, 1))
	require.ErrorContains(t, err, "no source")
	requireFresh(t, &zero)

	eachConcurrency(t, func(t *testing.T, workers int) {
		z := newReader(t, bytes.NewReader(frame), &aifv.ReaderOptions{Concurrency: workers, MaxSize: 2 * int64(len(data))})
		z.Multistream(false)
		_, err := z.Read(make([]byte, 1))
		require.NoError(t, err)
		requireFresh(t, z) // mid-stream
		require.NoError(t, z.Close())
		requireFresh(t, z)
		require.NoError(t, z.Reset(bytes.NewReader(bytes.Repeat(frame, 3))))
		_, err = copyAll(z)
		require.ErrorIs(t, err, aifv.ErrTooLarge)
		requireFresh(t, z)
	})
}

func TestInputWithNoDataFrame(t *testing.T) {
	for _, input := range [][]byte{nil, format.AppendApplicationFrame(nil, 1, nil)} {
		_, err := aifv.NewReader(bytes.NewReader(input))
		require.Equal(t, io.EOF, err)
		_, err = aifv.Decode(nil, input, nil)
		require.Equal(t, io.ErrUnexpectedEOF, err)
		_, err = aifv.NewReaderAt(bytes.NewReader(input), int64(len(input)))
		require.Equal(t, io.ErrUnexpectedEOF, err)
	}
}

func TestMultistreamOffLeavesTheRestUnread(t *testing.T) {
	data := logs(5*small + 1)
	first := encode(t, data, &aifv.WriterOptions{BlockSize: small, WindowSize: 3 * small, Index: true})
	last := encode(t, []byte("last"), nil)
	eachConcurrency(t, func(t *testing.T, workers int) {
		for _, consume := range consumers {
			source := bytes.NewBuffer(slices.Concat(first, last, []byte("rest")))
			z := newReader(t, source, &aifv.ReaderOptions{Concurrency: workers})
			z.Multistream(false)
			got, err := consume(z)
			require.NoError(t, err)
			requireBytes(t, data, got)

			require.NoError(t, z.Reset(plain{source}))
			z.Multistream(false)
			got, err = consume(z)
			require.NoError(t, err)
			require.Equal(t, []string{"last", "rest"}, []string{string(got), source.String()})
		}
	})
}

func TestEveryTruncationIsUnexpectedEOF(t *testing.T) {
	data, frame := shortFrame(t)
	betweenFrames := int(itemsOf(t, frame, format.Index)[0].Offset)
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		for n := 1; n < len(frame); n++ {
			got, err := decode(frame[:n:n], aifv.ReaderOptions{})
			if n == betweenFrames { // only the index is missing
				require.NoError(t, err)
				requireBytes(t, data, got)
				continue
			}
			require.Equal(t, io.ErrUnexpectedEOF, err, "cut at %d", n)
			require.True(t, bytes.HasPrefix(data, got))
		}
	})
}

func TestSourceErrorSurvivesAtEveryOffset(t *testing.T) {
	_, frame := shortFrame(t)
	eachConcurrency(t, func(t *testing.T, workers int) {
		for name, consume := range consumers {
			for n := range len(frame) + 1 {
				source := iotest.DataErrReader(io.MultiReader(bytes.NewReader(frame[:n]), iotest.ErrReader(errBroken)))
				z, err := aifv.NewReaderOptions(source, &aifv.ReaderOptions{Concurrency: workers})
				if err == nil {
					_, err = consume(z)
				}
				require.Equal(t, errBroken, err, "%s at %d", name, n)
			}
		}
	})
}

func TestFlippedBitsLeaveACorrectPrefix(t *testing.T) {
	data, frame := shortFrame(t)
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		eachFlip(t, frame, func(damaged []byte) bool {
			got, err := decode(damaged, aifv.ReaderOptions{})
			require.True(t, bytes.HasPrefix(data, got) && (err != nil || len(got) == len(data)))
			return err != nil
		})
	})
}

func TestMisplacedAndDamagedBlocksGiveOffsetAndReason(t *testing.T) {
	data := flat(5 * small)
	frame := encode(t, data, &aifv.WriterOptions{BlockSize: small})
	blocks := itemsOf(t, frame, format.Block)
	a, b, c := blocks[1].Offset, blocks[2].Offset, blocks[3].Offset
	flipped := slices.Clone(frame)
	flipped[a+100] ^= 1
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		for name, input := range map[string][]byte{
			"flipped":  flipped,
			"dropped":  slices.Concat(frame[:a], frame[b:]),
			"repeated": slices.Concat(frame[:a], frame[blocks[0].Offset:]),
			"swapped":  slices.Concat(frame[:a], frame[b:c], frame[a:b], frame[c:]),
		} {
			got, err := decode(input, aifv.ReaderOptions{})
			want := aifv.ErrChecksum
			if name == "repeated" { // the first group has no mark
				want = aifv.ErrCorrupt
			}
			require.ErrorIs(t, err, want, name)
			require.ErrorContains(t, err, fmt.Sprint("offset ", a), name)
			requireBytes(t, data[:small], got, name)
		}
	})
}

func TestForeignInput(t *testing.T) {
	data, frame := shortFrame(t)
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		for _, junk := range []string{"x", "\x00", "\xA1x", "\x1F\x8B\x08\x00\x00\x00\x00\x00"} {
			_, err := decode([]byte(junk), aifv.ReaderOptions{})
			require.Equal(t, aifv.ErrHeader, err)
			got, err := decode(slices.Concat(frame, []byte(junk)), aifv.ReaderOptions{})
			require.Equal(t, &aifv.OffsetError{Offset: int64(len(frame)), Err: aifv.ErrTrailingData}, err)
			requireBytes(t, data, got)
		}
		_, err := decode([]byte("\xA1FV\x1A\x05\x00\x20"), aifv.ReaderOptions{})
		require.ErrorIs(t, err, aifv.ErrUnsupported)
		require.ErrorContains(t, err, "version 5")
	})
}

func TestCloseAfterTrailingDataSucceeds(t *testing.T) {
	_, frame := shortFrame(t)
	for _, consume := range consumers {
		z := newReader(t, bytes.NewReader(slices.Concat(frame, make([]byte, 512))), nil)
		_, err := consume(z)
		require.ErrorIs(t, err, aifv.ErrTrailingData)
		require.NoError(t, z.Close())
	}
}

func TestSourceThatGivesNothingIsAnError(t *testing.T) {
	_, err := aifv.NewReader(readerFunc(func([]byte) (int, error) { return 0, nil }))
	require.Equal(t, io.ErrNoProgress, err)
	_, err = aifv.NewReader(nil)
	require.ErrorContains(t, err, "no source")
}

func TestReaderErrorsStick(t *testing.T) {
	_, frame := shortFrame(t)
	eachConcurrency(t, func(t *testing.T, workers int) {
		o := &aifv.ReaderOptions{Concurrency: workers}
		requireStuck := func(z *aifv.Reader, fromRead, otherwise error) {
			for range 2 {
				n, err := z.Read(make([]byte, 1))
				require.ErrorIs(t, err, fromRead)
				m, err := io.Copy(io.Discard, z)
				require.ErrorIs(t, err, otherwise)
				require.Zero(t, int64(n)+m)
				require.ErrorIs(t, z.Close(), otherwise)
			}
		}
		for _, consume := range consumers {
			source := bytes.NewBuffer(slices.Clone(frame))
			z := newReader(t, source, o)
			consume(z)
			source.Write(frame)
			requireStuck(z, io.EOF, nil)

			source = bytes.NewBuffer(slices.Clone(frame[:30]))
			z = newReader(t, source, o)
			consume(z)
			source.Write(frame[30:])
			requireStuck(z, io.ErrUnexpectedEOF, io.ErrUnexpectedEOF)
		}
	})
}

func TestMaxSizeCountsAcrossFrames(t *testing.T) {
	data, frame := shortFrame(t)
	input, size := slices.Concat(frame, frame), 2*int64(len(data))
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		got, err := decode(input, aifv.ReaderOptions{MaxSize: size})
		require.NoError(t, err)
		requireBytes(t, slices.Concat(data, data), got)
		got, err = decode(input, aifv.ReaderOptions{MaxSize: size - 1})
		require.ErrorIs(t, err, aifv.ErrTooLarge)
		requireBytes(t, slices.Concat(data, data[:3*small]), got)
	})
}

func TestSkippableFrames(t *testing.T) {
	data := skewed(7 * small)
	input := annotated(t, data)
	eachDecoder(t, func(t *testing.T, decode decodeFunc) {
		got, err := decode(input, aifv.ReaderOptions{})
		require.NoError(t, err)
		requireBytes(t, data, got)

		var seen []string
		got, err = decode(input, aifv.ReaderOptions{OnSkippable: func(tag byte, data []byte) error {
			seen = append(seen, fmt.Sprintf("%d:%s", tag, data))
			return nil
		}})
		require.NoError(t, err)
		requireBytes(t, data, got)
		require.Equal(t, []string{"1:before", "2:", "3:after"}, seen)

		for _, stop := range []error{errBroken, io.EOF} {
			got, err = decode(input, aifv.ReaderOptions{OnSkippable: func(tag byte, _ []byte) error {
				return map[byte]error{2: stop}[tag]
			}})
			require.ErrorIs(t, err, stop)
			requireBytes(t, data[:len(data)/2], got)
		}
	})
}

func TestSkippableFramesComeInTheirPlace(t *testing.T) {
	data := skewed(8 * small)
	for _, wrap := range []func(io.Reader) io.Reader{iotest.HalfReader, func(r io.Reader) io.Reader { return r }} {
		var out bytes.Buffer
		var delivered []int
		z := newReader(t, bytes.NewReader(annotated(t, data)), &aifv.ReaderOptions{Concurrency: 3, OnSkippable: func(byte, []byte) error {
			delivered = append(delivered, out.Len())
			return nil
		}})
		_, err := io.Copy(struct{ io.Writer }{&out}, wrap(z))
		require.NoError(t, err)
		require.Equal(t, []int{0, 4 * small, 8 * small}, delivered)
	}
}
