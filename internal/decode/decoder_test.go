package decode

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// Each filter's scratch memory and largest part are such that nesting stays under twice the block.
func TestNestedFiltersNeedLittleScratch(t *testing.T) {
	const size = 1 << 16
	halves := format.ColumnsHeader{RecordSize: 2}
	halves.EndColumn(1)
	halves.EndColumn(2)
	numbers := format.Numbers{ElementSize: 4}
	var nest func(dst []byte, methods []format.Method, n int) []byte
	nest = func(dst []byte, methods []format.Method, n int) []byte {
		if len(methods) == 0 {
			return (&format.Content{Method: format.Run}).Append(dst)
		}
		c, parts := format.Content{Method: methods[0], Size: n}, []int{n / 2, n / 2}
		c.Layout, c.Columns = format.Layout{ElementSize: 2}, halves
		c.Values, c.Decimals = format.ValuesHeader{Numbers: numbers, Distinct: n / 8}, format.DecimalsHeader{Numbers: numbers}
		if c.Method == format.Values && n/8 <= 256 {
			parts[1] = n / 4
		} else if c.Method == format.Decimals {
			parts = []int{n}
		}
		dst = c.Append(dst)
		for _, part := range parts {
			dst = nest(dst, methods[1:], part)
		}
		return dst
	}

	r := datagen.New(8)
	for range 100 {
		methods := make([]format.Method, format.MaxFilterDepth)
		for i := range methods {
			methods[i] = datagen.Pick(r, format.Planes, format.Columns, format.Values, format.Decimals)
		}
		d := Decoder{version: format.Version2}
		// lend returns the address of n bytes of scratch, which changes if the Stack has to grow.
		lend := func(n int) *byte {
			top := d.scratch.Push(n)
			d.scratch.Pop(top)
			return &top[0]
		}
		memory := lend(size * 3 / 2) // the Stack takes a third more than it is asked for
		dst := r.Noise(size)
		rest, err := d.decode(dst, nest(nil, methods, size), 0)
		require.NoError(t, err, methods)
		assert.Empty(t, rest)
		assert.Equal(t, make([]byte, size), dst)
		assert.Same(t, memory, lend(2*size), methods)
		assert.NotSame(t, memory, lend(2*size+1), "the Stack had more than twice the block")
	}
}
