package block

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/model"
)

// requireFlipsAreCaught flips each of the first bits of src's first block.
func requireFlipsAreCaught(t *testing.T, name string, src []byte, o content.Options, bits int) {
	const position = 12345
	var s format.Scanner
	blocks, _ := new(Encoder).Encode(Piece{Group: src, Position: position}, o)
	s.ResumeAt(bytes.NewReader(blocks), format.Item{Offset: 0, Position: position})
	item, err := s.Next()
	require.NoError(t, err)
	body, err := s.AppendBody(nil)
	require.NoError(t, err)
	item.Version = format.Version4

	d, decoded := new(Decoder), make([]byte, item.Size)
	for bit := range min(bits, 8*len(body)) {
		body[bit/8] ^= 1 << (bit % 8)
		if d.Decode(decoded, body, &item) == nil {
			require.True(t, bytes.Equal(src[:item.Size], decoded), "%s, bit %d", name, bit)
		}
		body[bit/8] ^= 1 << (bit % 8)
	}
	require.NoError(t, d.Decode(decoded, body, &item))
	item.Position = 0
	require.ErrorIs(t, d.Decode(decoded, body, &item), format.ErrChecksum, "moved block")
}

func TestEveryBitFlipIsCaught(t *testing.T) {
	for name, src := range datagen.EveryKind(1500) {
		requireFlipsAreCaught(t, name, src, content.Options{Level: content.DefaultLevel, Trees: model.MaxTrees}, math.MaxInt)
	}
}
