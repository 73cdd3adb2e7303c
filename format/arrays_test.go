package format

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func columnsOf(offset int, ends ...int) ColumnsHeader {
	h := ColumnsHeader{RecordSize: ends[len(ends)-1], Offset: offset}
	for _, end := range ends {
		h.EndColumn(end)
	}
	return h
}

func TestArrayHeadersRoundTripInVersion2Only(t *testing.T) {
	for _, c := range []struct {
		content    Content
		payload    int
		parts      []int
		parameters []Parameter
	}{
		{
			Content{Method: Planes, Size: 1002, Layout: Layout{ElementSize: 2, Offset: 1, BigEndian: true, Centered: true, Center: 0x8001, Row: 499}},
			2, []int{500, 500},
			[]Parameter{{"element_size", 2, ""}, {"step", 0, "center"}, {"channels", 1, ""}, {"byte_order", 0, "big-endian"}, {"row_length", 499, ""}},
		},
		{Content{Method: Planes, Size: 18, Layout: Layout{ElementSize: 1, Row: 17}}, 0, []int{18}, nil},
		{Content{Method: Planes, Size: 4, Layout: Layout{ElementSize: 2, Centered: true}}, 0, []int{2, 2}, nil},
		{Content{Method: Planes, Size: 4, Layout: Layout{ElementSize: 2, Step: Delta, BigEndian: true}}, 0, []int{2, 2}, nil},
		{
			Content{Method: Columns, Size: 100, Columns: columnsOf(3, 4, 5, 9)},
			10, []int{40, 10, 40}, []Parameter{{"record_size", 9, ""}, {"columns", 3, ""}},
		},
		{Content{Method: Columns, Size: 511, Columns: columnsOf(255, 128, 256)}, 255, []int{128, 128}, nil},
		{
			Content{Method: Values, Size: 4099, Values: ValuesHeader{Numbers{8, 2, false}, 256}},
			3, []int{2048, 512}, []Parameter{{"element_size", 8, ""}, {"distinct_values", 256, ""}},
		},
		{Content{Method: Values, Size: 1 << 19, Values: ValuesHeader{Numbers{4, 0, true}, MaxDistinct}}, 0, []int{1 << 18, 1 << 18}, nil},
		{
			Content{Method: Decimals, Size: 67, Decimals: DecimalsHeader{Numbers{4, 3, true}, MaxPlaces, 2}},
			3, []int{64, 8},
			[]Parameter{{"element_size", 4, ""}, {"byte_order", 0, "big-endian"}, {"decimal_places", 22, ""}, {"exceptions", 2, ""}},
		},
		{Content{Method: Decimals, Size: 8, Decimals: DecimalsHeader{Numbers: Numbers{ElementSize: 8}}}, 0, []int{8}, nil},
	} {
		src := append(c.content.Append(nil), make([]byte, c.payload)...)
		var got Content
		rest, err := got.ParseVersion(src, c.content.Size, 0, Version2)
		require.NoError(t, err)
		assert.Equal(t, c.content, got)
		assert.Len(t, rest, c.payload)

		_, err = got.ParseVersion(src, c.content.Size, MaxFilterDepth, Version2)
		assert.ErrorIs(t, err, ErrCorrupt)
		_, err = got.Parse(src, c.content.Size, 0)
		assert.ErrorIs(t, err, ErrUnsupported)
		for cut := range src {
			_, err := got.ParseVersion(src[:cut], c.content.Size, 0, Version2)
			require.ErrorIs(t, err, ErrCorrupt, "%v cut at %d", c.content.Method, cut)
		}

		for range c.parts {
			src = append(src, byte(Run), 0)
		}
		d, err := Describe(src, c.content.Size)
		require.NoError(t, err)
		require.Len(t, d.Parts, len(c.parts))
		for i, part := range d.Parts {
			assert.Equal(t, c.parts[i], part.Size)
		}
		if c.parameters != nil {
			assert.Equal(t, c.parameters, d.Parameters)
		}
	}
}

func TestArrayHeadersAreRefused(t *testing.T) {
	planes := func(l Layout) Content { return Content{Method: Planes, Layout: l} }
	columns := func(h ColumnsHeader) Content { return Content{Method: Columns, Columns: h} }
	values := func(n Numbers, distinct int) Content {
		return Content{Method: Values, Values: ValuesHeader{n, distinct}}
	}
	decimals := func(places, exceptions int) Content {
		return Content{Method: Decimals, Decimals: DecimalsHeader{Numbers{ElementSize: 4}, places, exceptions}}
	}
	unfinished, overrun := columnsOf(0, 2, 4), columnsOf(0, 2, 4, 5)
	unfinished.RecordSize, overrun.RecordSize = 5, 4

	const size = 100
	for name, c := range map[string]struct {
		content Content
		want    error
	}{
		"big-endian bytes":    {planes(Layout{ElementSize: 1, Step: ByteDelta, BigEndian: true}), ErrUnsupported},
		"centered bytes":      {planes(Layout{ElementSize: 1, Centered: true, Row: 20}), ErrUnsupported},
		"centered channels":   {planes(Layout{ElementSize: 2, Centered: true, Skip: 1}), ErrUnsupported},
		"row of 16 bytes":     {planes(Layout{ElementSize: 2, Row: 8}), ErrCorrupt},
		"only one row":        {planes(Layout{ElementSize: 2, Row: size / 2}), ErrCorrupt},
		"record of one byte":  {columns(columnsOf(0, 1)), ErrCorrupt},
		"column over half":    {columns(columnsOf(0, 3, 5)), ErrCorrupt},
		"unfinished column":   {columns(unfinished), ErrCorrupt},
		"column past the end": {columns(overrun), ErrCorrupt},
		"offset of a record":  {columns(columnsOf(4, 2, 4)), ErrCorrupt},
		"no whole record":     {columns(columnsOf(1, 50, size)), ErrCorrupt},
		"values of 2 bytes":   {values(Numbers{ElementSize: 2}, 1), ErrUnsupported},
		"offset of a value":   {values(Numbers{ElementSize: 4, Offset: 4}, 1), ErrUnsupported},
		"table over half":     {values(Numbers{ElementSize: 4}, 13), ErrCorrupt},
		"23 places":           {decimals(MaxPlaces+1, 0), ErrCorrupt},
		"many exceptions":     {decimals(1, 4), ErrCorrupt},
	} {
		c.content.Size = size
		_, err := new(Content).ParseVersion(append(c.content.Append(nil), make([]byte, size)...), size, 0, Version2)
		assert.ErrorIs(t, err, c.want, name)
	}
}

func TestZeroHeadersHoldNoElements(t *testing.T) {
	assert.Zero(t, Layout{}.Elements(100))
	assert.Zero(t, Layout{ElementSize: 2, Offset: 1}.Elements(-5))
	assert.Zero(t, Numbers{}.Elements(100))
	assert.Zero(t, new(ColumnsHeader).records(100))
	assert.Equal(t, 100, (&Content{Method: Planes, Size: 100}).PayloadSize())
}
