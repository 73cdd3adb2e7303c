package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBuilderDistance(t *testing.T) {
	// The paper's first example, whose two-tree code takes 1.74 bits.
	data := []byte("aaaaaaaaabbbbbbccccd")
	r, err := compareBuilders(data, once)
	require.NoError(t, err)
	assert.True(t, r.optimum.Proved)
	assert.InDelta(t, 1.74, r.optimum.AverageLength, 0.005)
	assert.InDelta(t, r.fast.AverageLength-r.optimum.AverageLength, r.distance(), 1e-9)
}
