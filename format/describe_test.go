package format

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDescribe(t *testing.T) {
	content := []byte{
		4 | 1<<3, 5<<5 | 1, 'h', // planes of 2, rotated, after one byte
		1, 0, //        a run
		3, 'x', 1, //   sparse, with one other byte
		0, 'y', 0, 4, // which is stored, as is its mask
	}
	d, err := Version1.Describe(content, 9)
	require.NoError(t, err)
	assert.Equal(t, Description{
		Method: "planes", Size: 9, Packed: 12,
		Parameters: []Parameter{{Name: "element_size", Number: 2}, {Name: "step", Word: "rotate"}, {Name: "channels", Number: 1}},
		Parts: []Description{
			{Method: "run", Role: "plane", Size: 4, Packed: 2},
			{Method: "sparse", Role: "plane", Size: 4, Packed: 7, Parts: []Description{
				{Method: "stored", Role: "others", Size: 1, Packed: 2}, {Method: "stored", Role: "mask", Size: 1, Packed: 2},
			}},
		},
	}, d)

	_, err = Version1.Describe(append(content, 0), 9)
	assert.ErrorIs(t, err, ErrCorrupt)
	_, err = Version1.Describe(content, 0)
	assert.ErrorIs(t, err, ErrCorrupt)
}
