package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParseTimings(t *testing.T) {
	const text = `goos: linux
BenchmarkKernel/decode,text,1_tree   	     512	     40960.5 ns/op	     65536 bytes/op
BenchmarkOther/rotate	       1	        10 ns/op	        10 bytes/op
PASS
`
	assert.Equal(t, []timing{{"decode,text,1_tree", 40960.5, 65536}}, parseTimings(text))
}

func TestRow(t *testing.T) {
	assembly, twin := result{"gather,2_bytes", []float64{0.25, 10}}, result{"gather,2_bytes", []float64{1, 15}}
	assert.Equal(t, "| gather, 2 bytes | 0.25 / 1.00 (4.0×) | 10.00 / 15.00 (1.5×) |", row(assembly, twin))
}

func TestParseLogKeepsOnlyTheTimedPass(t *testing.T) {
	const (
		listing = "----------------\nIN: stream.f\n0x00001000:  f94007e0  ldr      x0, [sp, #8]\n0x00001004:  d65f03c0  ret      \n\n"
		run     = "Trace 3: 0x7fd57043a400 [0000000001009331/0000000000001000/00000001/00080200] stream.f\n"
		start   = "Trace 3: 0x7fd57043a500 [0000000001009331/0000000000002000/00000001/00080200] " + startMark + "\n"
		stop    = "Trace 3: 0x7fd57043a600 [0000000001009331/0000000000003000/00000001/00080200] " + stopMark + "\n"
	)
	setUp := start + listing + run
	traces, err := parseLog(strings.NewReader(setUp + start + run + run + stop + run + stop + start + listing + run + stop))
	require.NoError(t, err)
	const load, ret = 0xf94007e0, 0xd65f03c0
	assert.Equal(t, []trace{{load, ret, load, ret}, {load, ret}}, traces)

	_, err = parseLog(strings.NewReader(start + run + stop))
	assert.ErrorContains(t, err, "not listed")
}
