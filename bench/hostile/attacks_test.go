//go:build linux

package main

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

// An attack that was refused early by mistake would measure nothing.
func TestAttacksHaveTheirOutcomes(t *testing.T) {
	for _, a := range attacks {
		u := a.unit(a.version)
		data, err := aifv.Decode(nil, u.input, &aifv.ReaderOptions{MaxSize: 8 << 20})
		require.ErrorIs(t, err, a.want, a.name)
		require.True(t, err != nil || len(data) == u.size, a.name)
	}
}
