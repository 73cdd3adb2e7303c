package format

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/model"
)

func TestContentHeadersRoundTrip(t *testing.T) {
	code := &model.Code{Symbols: []byte("ab"), Trees: []model.Tree{{{Length: 1}, {Length: 1}}}}
	for _, c := range []struct {
		content Content
		payload int
		parts   []int
	}{
		{Content{Method: Stored, Size: 3}, 3, nil},
		{Content{Method: Run, Size: MaxBlockSize, Value: 7}, 0, nil},
		{Content{Method: Coded, Size: 5000, Code: code, Streams: 2, StreamSizes: [8]int{313, 314}}, 627, nil},
		{Content{Method: Sparse, Size: 65537, Value: 9, Others: 65536}, 0, []int{65536, 8193}},
		{Content{Method: Planes, Size: 101, Layout: Layout{ElementSize: 3, Offset: 1, Step: SecondDelta, Skip: 3}}, 2, []int{33, 33, 33}},
	} {
		src := append(c.content.Append(nil), make([]byte, c.payload)...)
		var got Content
		rest, err := got.ParseVersion(src, c.content.Size, MaxFilterDepth-1, newest)
		require.NoError(t, err)
		assert.Equal(t, c.content, got)
		assert.Len(t, rest, c.payload)
		assert.Equal(t, c.payload, got.PayloadSize())
		var parts []int
		if got.Method.IsFilter() {
			for _, p := range got.Method.info().parts(got) {
				parts = append(parts, p.size)
			}
		}
		assert.Equal(t, c.parts, parts)

		for cut := range src {
			_, err := got.ParseVersion(src[:cut], c.content.Size, 0, newest)
			require.ErrorIs(t, err, ErrCorrupt, "%v cut at %d", c.content.Method, cut)
		}
	}
}

func TestContentHeadersAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		src   []byte
		depth int
		want  error
	}{
		"method 5":              {[]byte{5, 0}, 0, ErrUnsupported},
		"run with a parameter":  {[]byte{1 | 8, 0}, 0, ErrUnsupported},
		"no other bytes":        {[]byte{3, 0, 0}, 0, ErrCorrupt},
		"only other bytes":      {[]byte{3, 0, 4}, 0, ErrCorrupt},
		"too deep":              {[]byte{3, 0, 1}, MaxFilterDepth, ErrCorrupt},
		"elements of 5":         {[]byte{4 | 4<<3, 0}, 0, ErrUnsupported},
		"step 6":                {[]byte{4 | 1<<3, 6 << 5}, 0, ErrUnsupported},
		"offset of an element":  {[]byte{4 | 1<<3, 2, 0, 0}, 0, ErrUnsupported},
		"difference at 24":      {[]byte{4 | 7<<3, 1<<5 | 2<<3}, 0, ErrUnsupported},
		"elements that are cut": {[]byte{4 | 7<<3, 0, 0, 0, 0, 0}, 0, ErrCorrupt},
	} {
		_, err := new(Content).Parse(c.src, 4, c.depth)
		assert.ErrorIs(t, err, c.want, name)
	}
}

func TestDescribe(t *testing.T) {
	content := []byte{
		4 | 1<<3, 5<<5 | 1, 'h', // planes of 2, rotated, after one byte
		1, 0, //        a run
		3, 'x', 1, //   sparse, with one other byte
		0, 'y', 0, 4, // which is stored, as is its mask
	}
	d, err := Describe(content, 9)
	require.NoError(t, err)
	assert.Equal(t, Description{
		Method: Planes, Size: 9, Packed: 12, Layout: Layout{ElementSize: 2, Offset: 1, Step: Rotate},
		Parameters: []Parameter{{Name: "element_size", Number: 2}, {Name: "step", Word: "rotate"}, {Name: "channels", Number: 1}},
		Parts: []Description{
			{Method: Run, Role: "plane", Size: 4, Packed: 2},
			{Method: Sparse, Role: "plane", Size: 4, Packed: 7, Parts: []Description{
				{Role: "others", Size: 1, Packed: 2}, {Role: "mask", Size: 1, Packed: 2},
			}},
		},
	}, d)

	_, err = Describe(append(content, 0), 9)
	assert.ErrorIs(t, err, ErrCorrupt)
	_, err = Describe(content, 0)
	assert.ErrorIs(t, err, ErrCorrupt)
}
