package guardpage

import (
	"runtime/debug"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
)

func TestOneByteOutsideFaults(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	region, data := New(t, 100), []byte("abc")
	writeAt := func(held []byte, i int) func() {
		return func() { *(*byte)(unsafe.Add(unsafe.Pointer(&held[0]), i)) = 1 }
	}
	assert.Equal(t, data, region.Hold(data, true))
	assert.Panics(t, writeAt(region.Hold(data, true), len(data)))
	assert.Panics(t, writeAt(region.Hold(data, false), -1))
	assert.NotPanics(t, writeAt(region.Hold(data, false), len(data)))
}
