package format

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestBlockChecksumFollowsTheVersion(t *testing.T) {
	data := []byte("123456789")
	assert.Equal(t, checksum(data, 7), Version1.BlockChecksum(data, 7))
	assert.Equal(t, checksum(data, 7), Version2.BlockChecksum(data, 7))
	assert.EqualValues(t, uint32(0xe3069283), Version3.BlockChecksum(data, 0), "the check value of CRC-32C")
}

func TestEveryBitOfThePositionChangesTheChecksum(t *testing.T) {
	zeros := make([]byte, 64)
	for v := Version1; v <= Version3; v++ {
		for bit := range 64 {
			assert.NotEqual(t, v.BlockChecksum(zeros, 0), v.BlockChecksum(zeros, 1<<bit))
		}
	}
}
