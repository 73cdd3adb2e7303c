package format

import (
	"testing"

	"github.com/cespare/xxhash/v2"
	"github.com/stretchr/testify/assert"
)

func TestBlockChecksumFollowsTheVersion(t *testing.T) {
	data := []byte("123456789")
	seeded := func(seed uint64) uint32 {
		d := xxhash.NewWithSeed(seed)
		d.Write(data)
		return uint32(d.Sum64())
	}
	for _, c := range []struct {
		item Item
		want uint32
	}{
		{Item{Version: Version1, Position: 7}, seeded(7)},
		{Item{Version: Version2, Position: 7}, seeded(7)},
		{Item{Version: Version3}, 0xe3069283}, // the check value of CRC-32C
		{Item{Version: Version4}, seeded(0)},
		{Item{Version: Version4, Position: 7, Previous: 9}, seeded(1)},
		{Item{Version: Version4, Position: 7, Previous: 9, BlockHeader: BlockHeader{Link: Linked}}, seeded(9)},
	} {
		assert.Equal(t, c.want, c.item.Checksum(data), "%+v", c.item)
	}
}

func TestEveryBitOfThePositionChangesTheChecksum(t *testing.T) {
	zeros := make([]byte, 64)
	for v := Version1; v <= Version3; v++ {
		for bit := range 64 {
			first, moved := Item{Version: v}, Item{Version: v, Position: 1 << bit}
			assert.NotEqual(t, first.Checksum(zeros), moved.Checksum(zeros))
		}
	}
}
