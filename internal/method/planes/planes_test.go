package planes

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
)

func allLayouts() (layouts []Layout) {
	for size := 1; size <= 8; size++ {
		for step := NoStep; step <= Rotate; step++ {
			for _, l := range []Layout{
				{}, {Skip: 1}, {Skip: 2}, {Skip: 3}, {BigEndian: true}, {Row: maxDistance/size + 1}, {Row: 33},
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

// referencePlanes is Split one number at a time.
func referencePlanes(elements []byte, l Layout) []byte {
	size, count := l.ElementSize, len(elements)/l.ElementSize
	bits, bytewise := 8*size, l.Step == ByteDelta || l.Step == ColorDelta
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
		case l.Step == Delta:
			x = zigzag(x - back)
		case l.Step == SecondDelta:
			x = zigzag(x - 2*back + twoBack)
		case l.Step == Rotate:
			x = x<<1 | x>>(bits-1)
		}
		for j := range size {
			b := byte(x >> (8 * j))
			if bytewise {
				b -= byte(back >> (8 * j))
			}
			if l.Step == ColorDelta && (j == 0 || j == 2) {
				b -= byte(x>>8) - byte(back>>8)
			}
			planes[j*count+i] = b
		}
	}
	return planes
}

func checkPlanes(t *testing.T, data []byte, l Layout) {
	elements := data[:len(data)/l.ElementSize*l.ElementSize]
	planes := make([]byte, len(elements))
	Split(planes, elements, l)
	require.True(t, bytes.Equal(referencePlanes(elements, l), planes), "split %+v of %d bytes", l, len(elements))

	merged := planes
	if l.ElementSize > 1 {
		merged = make([]byte, len(elements))
	}
	Merge(merged, planes, l)
	require.True(t, bytes.Equal(elements, merged), "merge %+v of %d bytes", l, len(elements))
}

func TestPlanesMatchReference(t *testing.T) {
	simdtest.Each(t, func(t *testing.T) {
		r := datagen.New(1)
		for _, l := range allLayouts() {
			for _, n := range []int{l.ElementSize, 8 + r.IntN(64), 256 + r.IntN(256), chunkSize, chunkSize + 8, 3*chunkSize + r.IntN(chunkSize)} {
				checkPlanes(t, r.Sparse(n, byte(-r.IntN(2)), 30), l)
			}
		}
		checkPlanes(t, r.Noise(200<<10), Layout{ElementSize: 3, Step: ColorDelta})
	})
}

// checkGuarded splits and merges whole elements between guard pages.
func checkGuarded(t *testing.T, data []byte, l Layout, hold func(int, []byte) []byte) {
	elements, planes := hold(0, data), hold(1, data)
	Split(planes, elements, l)
	clear(elements)
	Merge(elements, planes, l)
	require.True(t, bytes.Equal(data, elements))
}

func TestKernelsStayInsideTheirSlices(t *testing.T) {
	layouts := allLayouts()
	simdtest.Guarded(t, 3000, func(t *testing.T, r datagen.Source, hold func(int, []byte) []byte) {
		checkGuarded(t, r.AnySkew(method.Grain*(1+r.IntN(2<<r.IntN(9)))), datagen.Pick(r, layouts...), hold)
	})
}

func FuzzKernels(f *testing.F) {
	f.Add([]byte("\x00\x01\x00\x00\xff\x80\x7f\x00\x00\x00\x03"), uint8(40), uint16(7))
	regions, layouts := [...]guardpage.Region{guardpage.New(f, 16<<10), guardpage.New(f, 16<<10)}, allLayouts()
	f.Fuzz(func(t *testing.T, data []byte, repeats uint8, layout uint16) {
		data = append(bytes.Repeat(data[:min(len(data), 300)], 1+int(repeats%32)), "8 bytes!"...)
		l := layouts[int(layout)%len(layouts)]
		simdtest.Each(t, func(t *testing.T) {
			checkPlanes(t, data, l)
			checkGuarded(t, method.WholeElements(data, 0, l.ElementSize), l, func(i int, p []byte) []byte { return regions[i].Hold(p, repeats < 128) })
		})
	})
}

func TestIndexOfLeast(t *testing.T) {
	s := datagen.New(1)
	for range 2000 {
		sums := make([]uint16, 1+s.IntN(40))
		for i, most := 0, 2<<s.IntN(15); i < len(sums); i++ {
			sums[i] = uint16(s.IntN(most))
		}
		require.Equal(t, slices.Index(sums, slices.Min(sums)), indexOfLeast(sums), sums)
	}
}

func TestRowsAreNotMadeUp(t *testing.T) {
	r := method.Ranking{Array: method.Array{Data: datagen.New(1).Walks(256<<10, 2, 1, 90)}, Samples: new(method.Samples)}
	assert.Zero(t, findRows(&r, Layout{ElementSize: 2, Step: Delta}))
}
