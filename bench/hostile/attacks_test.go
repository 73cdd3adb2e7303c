//go:build linux

package main

import (
	"bufio"
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// An attack that was refused early by mistake would measure nothing.
func TestAttacksHaveTheirOutcomes(t *testing.T) {
	for _, a := range attacks {
		t.Run(a.name, func(t *testing.T) {
			t.Parallel()
			u := a.unit(a.version)
			limit, want := int64(2*reference.MaxGroup), a.want
			switch {
			case want == aifv.ErrTooLarge:
				limit = reference.MaxBlock
			case want == nil && u.size > 2*reference.MaxBlock:
				// A full group takes too long, and its first blocks show enough.
				limit, want = reference.MaxBlock, aifv.ErrTooLarge
				if u.input.Size() > reference.MaxGroup/2 {
					limit = 1 << 14
				}
			}
			var size int64
			r, err := aifv.NewReaderOptions(bufio.NewReader(u.input), u.options(limit))
			if err == nil {
				size, err = io.Copy(io.Discard, r)
			}
			require.ErrorIs(t, err, want)
			require.True(t, err != nil || size == int64(u.size) || u.salvage && size > int64(u.size))
		})
	}
}
