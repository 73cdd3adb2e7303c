package format

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestApplicationDataMayLieInTheDestination(t *testing.T) {
	const data = "data that is longer than the header of its frame"
	want := AppendApplicationFrame(nil, 'N', []byte(data))
	for offset := range 20 {
		buffer := make([]byte, 200)
		copy(buffer[offset:], data)
		assert.Equal(t, want, AppendApplicationFrame(buffer[:0], 'N', buffer[offset:][:len(data)]), "at %d", offset)
	}
}
