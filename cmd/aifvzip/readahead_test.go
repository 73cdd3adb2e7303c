package main

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestReadAheadDeliversTheBytesAndThenTheError(t *testing.T) {
	for _, size := range []int{1, 1000, 100_000} {
		require.NoError(t, iotest.TestReader(startReadAhead(iotest.HalfReader(strings.NewReader(plain)), size), []byte(plain)))

		failing := io.MultiReader(strings.NewReader(plain), iotest.ErrReader(io.ErrClosedPipe))
		data, err := io.ReadAll(startReadAhead(iotest.DataErrReader(failing), size))
		assert.Equal(t, plain, string(data))
		assert.ErrorIs(t, err, io.ErrClosedPipe)
	}
}

// synctest also fails the test if the goroutine outlives it.
func TestReadAheadFillsItsRingAndNoMore(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source := strings.NewReader(plain)
		r := startReadAhead(iotest.OneByteReader(source), 1000)
		defer r.stop()
		_, err := io.ReadFull(r, make([]byte, 1300))
		require.NoError(t, err)
		synctest.Wait()
		assert.Equal(t, 1000, r.Buffered())
		assert.Equal(t, len(plain)-2300, source.Len())
	})
}
