package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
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
	assembly, twin := result{"gather,2_bytes", 0.25}, result{"gather,2_bytes", 1}
	assert.Equal(t, "| gather, 2 bytes | 0.25 | 1.00 | 4.0× |", row(assembly, twin))
}
