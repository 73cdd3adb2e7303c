package filter

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

func allLayouts() (layouts []format.Layout) {
	for size := 1; size <= 8; size++ {
		for step := format.NoStep; step <= format.Rotate; step++ {
			for _, l := range []format.Layout{
				{}, {Skip: 1}, {Skip: 2}, {Skip: 3}, {BigEndian: true}, {Row: format.MaxDistance/size + 1}, {Row: 33},
				{BigEndian: true, Skip: 1, Row: 101}, {BigEndian: true, Row: 1601},
				{Centered: true, Center: 0x8123456789abcdef >> (64 - 8*size)}, {Centered: true, BigEndian: true, Row: 40},
			} {
				if l.ElementSize, l.Step = size, step; l.Valid() {
					layouts = append(layouts, l)
				}
			}
		}
	}
	return layouts
}

// referencePlanes is SplitPlanes one number at a time.
func referencePlanes(elements []byte, l format.Layout) []byte {
	size, count := l.ElementSize, len(elements)/l.ElementSize
	bits, bytewise := 8*size, l.Step == format.ByteDelta || l.Step == format.ColorDelta
	element := func(i int) (x uint64) {
		for j := 0; i >= 0 && j < size; j++ {
			if b := uint64(elements[i*size+j]); l.BigEndian {
				x = x<<8 | b
			} else {
				x |= b << (8 * j)
			}
		}
		return x
	}
	number := func(i int) (x uint64) {
		switch {
		case l.Row == 0:
			return element(i)
		case !bytewise:
			return (element(i) - element(i-l.Row)) << (64 - bits) >> (64 - bits)
		}
		for at := 0; at < bits; at += 8 {
			x |= uint64(byte(element(i)>>at-element(i-l.Row)>>at)) << at
		}
		return x
	}
	zigzag := func(d uint64) uint64 { return d<<1 ^ -(d >> (bits - 1) & 1) }

	planes := make([]byte, len(elements))
	for i := range count {
		x, back, twoBack := number(i), number(i-l.Skip-1), number(i-2*l.Skip-2)
		switch {
		case l.Centered:
			x = zigzag(x - l.Center)
		case l.Step == format.Delta:
			x = zigzag(x - back)
		case l.Step == format.SecondDelta:
			x = zigzag(x - 2*back + twoBack)
		case l.Step == format.Rotate:
			x = x<<1 | x>>(bits-1)
		}
		for j := range size {
			b := byte(x >> (8 * j))
			if bytewise {
				b -= byte(back >> (8 * j))
			}
			if l.Step == format.ColorDelta && (j == 0 || j == 2) {
				b -= byte(x>>8) - byte(back>>8)
			}
			planes[j*count+i] = b
		}
	}
	return planes
}

func checkPlanes(t *testing.T, data []byte, l format.Layout) {
	elements := data[:len(data)/l.ElementSize*l.ElementSize]
	planes := make([]byte, len(elements))
	SplitPlanes(planes, elements, l)
	require.True(t, bytes.Equal(referencePlanes(elements, l), planes), "split %+v of %d bytes", l, len(elements))

	merged := planes
	if l.ElementSize > 1 {
		merged = make([]byte, len(elements))
	}
	MergePlanes(merged, planes, l)
	require.True(t, bytes.Equal(elements, merged), "merge %+v of %d bytes", l, len(elements))
}

func checkSparse(t *testing.T, data []byte, value byte) {
	var wantOthers []byte
	wantMask := make([]byte, MaskSize(len(data)))
	for i, b := range data {
		if b != value {
			wantOthers = append(wantOthers, b)
			wantMask[i/8] |= 1 << (i % 8)
		}
	}

	inPlace := slices.Clone(data)
	for _, c := range [][2][]byte{{make([]byte, len(data)), data}, {inPlace, inPlace}} {
		others, mask := c[0], bytes.Repeat([]byte{0xff}, len(wantMask))
		count := SplitSparse(others, mask, c[1], value)
		require.True(t, bytes.Equal(wantOthers, others[:count]) && bytes.Equal(wantMask, mask), "split of %d bytes", len(data))

		copy(others[len(others)-count:], wantOthers)
		require.True(t, MergeSparse(others, mask, count, value))
		require.True(t, bytes.Equal(data, others), "merge of %d bytes", len(data))
	}
}

func TestPlanesMatchReference(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		r := datagen.New(1)
		for _, l := range allLayouts() {
			for _, n := range []int{l.ElementSize, 8 + r.IntN(64), 256 + r.IntN(256), chunkSize, chunkSize + 8, 3*chunkSize + r.IntN(chunkSize)} {
				checkPlanes(t, r.Sparse(n, byte(-r.IntN(2)), 30), l)
			}
		}
		checkPlanes(t, r.Noise(200<<10), format.Layout{ElementSize: 3, Step: format.ColorDelta})
	})
}

func TestSparseMatchesReference(t *testing.T) {
	withEachKernel(t, func(t *testing.T) {
		r := datagen.New(3)
		for _, percent := range []int{0, 10, 50, 99, 100} {
			for n := range 200 {
				value := byte(r.Uint32())
				checkSparse(t, r.Sparse(n, value, percent), value)
			}
			checkSparse(t, r.Sparse(140_001, 0x80, percent), 0x80)
		}
	})
}

func TestMergeSparseRefusesWrongMasks(t *testing.T) {
	for name, mask := range map[string][]byte{
		"too few marks":     {0b1, 0},
		"too many marks":    {0b11, 0b1},
		"mark past the end": {0b1, 0b100},
	} {
		data := []byte("0123456789")
		assert.False(t, MergeSparse(data, mask, 2, 'x'), name)
		assert.Equal(t, "0123456789", string(data), name)
	}
}

func FuzzKernels(f *testing.F) {
	f.Add([]byte("\x00\x01\x00\x00\xff\x80\x7f\x00\x00\x00\x03"), uint8(40), uint16(7))
	g, layouts := newGuards(f), allLayouts()
	f.Fuzz(func(t *testing.T, data []byte, repeats uint8, layout uint16) {
		data = append(bytes.Repeat(data[:min(len(data), 300)], 1+int(repeats%32)), "8 bytes!"...)
		withEachKernel(t, func(t *testing.T) {
			checkPlanes(t, data, layouts[int(layout)%len(layouts)])
			checkSparse(t, data, data[0])
			g.check(t, datagen.New(uint64(repeats)), append(data, make([]byte, 24-len(data)%24)...), layouts[int(layout)%len(layouts)])
		})
	})
}
