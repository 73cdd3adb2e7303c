package content

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/method/columns"
	"github.com/aifvzip/aifvzip/internal/method/decimals"
	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/method/values"
	"github.com/aifvzip/aifvzip/internal/word"
)

func TestEveryMethodHasItsOwnID(t *testing.T) {
	for _, m := range methods {
		assert.Same(t, m.Info(), byID[m.Info().ID].Info())
	}
}

func planesHeader(l planes.Layout, size int) []byte { return l.AppendHeader(nil, size) }

// columnsHeader takes where each column of a record ends.
func columnsHeader(recordSize, offset int, ends ...int) []byte {
	marks := make([]byte, (recordSize+7)/8)
	for _, end := range ends {
		marks[(end-1)/8] |= 1 << ((end - 1) % 8)
	}
	return append(append(columns.Info.AppendTag(nil, 0), byte(recordSize-1), byte(offset)), marks...)
}

func valuesHeader(n method.Numbers, distinct int) []byte {
	return word.Append(append(values.Info.AppendTag(nil, 0), n.Byte()), uint64(distinct-1), 2)
}

func decimalsHeader(n method.Numbers, places, exceptions, size int) []byte {
	return method.AppendCount(append(decimals.Info.AppendTag(nil, 0), n.Byte(), byte(places)), exceptions, size)
}

func TestHeadersAreDescribed(t *testing.T) {
	for _, c := range []struct {
		header             []byte
		size, since, edges int
		parts              []int
		listing            string
	}{
		{method.AppendCount([]byte{3, 9}, 65536, 65537), 65537, 1, 0, []int{65536, 8193}, "sparse"},
		{planesHeader(planes.Layout{ElementSize: 3, Offset: 1, Step: planes.SecondDelta, Skip: 3}, 101), 101, 1, 2, []int{33, 33, 33}, "planes 3 second-delta 4"},
		{
			planesHeader(planes.Layout{ElementSize: 2, Offset: 1, BigEndian: true, Centered: true, Center: 0x8001, Row: 499}, 1002),
			1002, 2, 2, []int{500, 500}, "planes 2 center 1 big-endian 499",
		},
		{planesHeader(planes.Layout{ElementSize: 1, Row: 17}, 18), 18, 2, 0, []int{18}, "planes 1 none 1 17"},
		{planesHeader(planes.Layout{ElementSize: 2, Centered: true}, 4), 4, 2, 0, []int{2, 2}, "planes 2 center 1"},
		{planesHeader(planes.Layout{ElementSize: 2, Step: planes.Delta, BigEndian: true}, 4), 4, 2, 0, []int{2, 2}, "planes 2 delta 1 big-endian"},
		{columnsHeader(9, 3, 4, 5, 9), 100, 2, 10, []int{40, 10, 40}, "columns 9 3"},
		{columnsHeader(256, 255, 128, 256), 511, 2, 255, []int{128, 128}, "columns 256 2"},
		{valuesHeader(method.Numbers{ElementSize: 8, Offset: 2}, 256), 4099, 2, 3, []int{2048, 512}, "values 8 256"},
		{valuesHeader(method.Numbers{ElementSize: 4, BigEndian: true}, 1<<16), 1 << 19, 2, 0, []int{1 << 18, 1 << 18}, "values 4 big-endian 65536"},
		{decimalsHeader(method.Numbers{ElementSize: 4, Offset: 3, BigEndian: true}, 22, 2, 67), 67, 2, 3, []int{64, 8}, "decimals 4 big-endian 22 2"},
		{decimalsHeader(method.Numbers{ElementSize: 8}, 0, 0, 8), 8, 2, 0, []int{8}, "decimals 8 0 0"},
	} {
		src := slices.Concat(c.header, make([]byte, c.edges), bytes.Repeat(coded.AppendRun(nil, 0), len(c.parts)))
		d, err := Describe(src, c.size, c.since)
		require.NoError(t, err, c.listing)
		assert.Equal(t, c.listing+" ", listing(d))
		var sizes []int
		for _, part := range d.Parts {
			sizes = append(sizes, part.Size)
		}
		assert.Equal(t, c.parts, sizes, c.listing)

		_, err = Describe(src, c.size, c.since-1)
		assert.ErrorIs(t, err, method.ErrUnsupported, c.listing)
		_, _, err = (&walk{version: newest, depth: method.MaxDepth}).open(src, c.size)
		assert.ErrorIs(t, err, method.ErrCorrupt, c.listing)
		for cut := range src {
			_, err := Describe(src[:cut], c.size, newest)
			require.ErrorIs(t, err, method.ErrCorrupt, "%s cut at %d", c.listing, cut)
		}
	}
}

func TestHeadersAreRefused(t *testing.T) {
	const size = 100
	four := method.Numbers{ElementSize: 4}
	for want, headers := range map[error]map[string][]byte{
		method.ErrUnsupported: {
			"the last ID":          {0xff},
			"run with a parameter": {1 | 8},
			"elements of 5":        {4 | 4<<3, 0},
			"step 7":               {4 | 1<<3, 7 << 5},
			"offset of an element": {4 | 1<<3, 2},
			"difference at 24":     {4 | 7<<3, 1<<5 | 2<<3},
			"big-endian bytes":     planesHeader(planes.Layout{ElementSize: 1, Step: planes.ByteDelta, BigEndian: true}, size),
			"centered bytes":       planesHeader(planes.Layout{ElementSize: 1, Centered: true, Row: 20}, size),
			"centered channels":    planesHeader(planes.Layout{ElementSize: 2, Centered: true, Skip: 1}, size),
			"values of 2 bytes":    valuesHeader(method.Numbers{ElementSize: 2}, 1),
			"offset of a value":    valuesHeader(method.Numbers{ElementSize: 4, Offset: 4}, 1),
		},
		method.ErrCorrupt: {
			"no other bytes":      {3, 0, 0},
			"only other bytes":    {3, 0, size},
			"row of 16 bytes":     planesHeader(planes.Layout{ElementSize: 2, Row: 8}, size),
			"only one row":        planesHeader(planes.Layout{ElementSize: 2, Row: size / 2}, size),
			"record of one byte":  columnsHeader(1, 0, 1),
			"column over half":    columnsHeader(5, 0, 3, 5),
			"unfinished column":   columnsHeader(5, 0, 2, 4),
			"column past the end": columnsHeader(4, 0, 2, 4, 5),
			"offset of a record":  columnsHeader(4, 4, 2, 4),
			"no whole record":     columnsHeader(size, 1, 50, size),
			"table over half":     valuesHeader(four, 13),
			"23 places":           decimalsHeader(four, 23, 0, size),
			"many exceptions":     decimalsHeader(four, 1, 4, size),
		},
	} {
		for name, header := range headers {
			// Runs of ones follow, so that a header that passed would end in another error.
			_, err := Describe(append(header, bytes.Repeat([]byte{1}, size)...), size, newest)
			assert.ErrorIs(t, err, want, name)
			assert.NotErrorIs(t, err, errLeftOver, name)
		}
	}
}

// Each filter's scratch memory and largest part are such that nesting stays under twice the block.
func TestNestedFiltersNeedLittleScratch(t *testing.T) {
	const size = 1 << 16
	numbers := method.Numbers{ElementSize: 4}
	var nest func(dst []byte, filters []*method.Info, n int) []byte
	nest = func(dst []byte, filters []*method.Info, n int) []byte {
		if len(filters) == 0 {
			return coded.AppendRun(dst, 0)
		}
		header, parts := planesHeader(planes.Layout{ElementSize: 2}, n), []int{n / 2, n / 2}
		switch filters[0] {
		case columns.Info:
			header = columnsHeader(2, 0, 1, 2)
		case values.Info:
			header = valuesHeader(numbers, n/8)
			if n/8 <= 256 {
				parts[1] = n / 4
			}
		case decimals.Info:
			header, parts = decimalsHeader(numbers, 0, 0, n), []int{n}
		}
		dst = append(dst, header...)
		for _, part := range parts {
			dst = nest(dst, filters[1:], part)
		}
		return dst
	}

	r := datagen.New(8)
	for range 100 {
		filters := make([]*method.Info, method.MaxDepth)
		for i := range filters {
			filters[i] = datagen.Pick(r, planes.Info, columns.Info, values.Info, decimals.Info)
		}
		var d Decoder
		// lend returns the address of n bytes of scratch, which changes if the Stack has to grow.
		lend := func(n int) *byte {
			top := d.reader.Scratch.Push(n)
			d.reader.Scratch.Pop(top)
			return &top[0]
		}
		memory := lend(size * 3 / 2) // the Stack takes a third more than it is asked for
		dst := r.Noise(size)
		require.NoError(t, d.Decode(dst, nest(nil, filters, size), size, newest), filters)
		assert.Equal(t, make([]byte, size), dst)
		assert.Same(t, memory, lend(2*size), filters)
		assert.NotSame(t, memory, lend(2*size+1), "the Stack had more than twice the block")
	}
}
