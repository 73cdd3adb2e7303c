// A plugin that runs the kernels.
package main

import (
	"bytes"
	"math/rand/v2"

	"github.com/aifvzip/aifvzip/aifv"
)

// RoundTrips reports whether slowly wandering pixels come back, with and without filters.
func RoundTrips() bool {
	r := rand.New(rand.NewPCG(1, 2))
	data := make([]byte, 300<<10)
	for i := 3; i < len(data); i++ {
		data[i] = data[i-3] + byte(r.NormFloat64()*float64(1+i%3*4))
	}
	for _, o := range []*aifv.WriterOptions{nil, {NoFilters: true}} {
		packed, err := aifv.Encode(nil, data, o)
		if err != nil {
			return false
		}
		if restored, err := aifv.Decode(nil, packed, nil); err != nil || !bytes.Equal(data, restored) {
			return false
		}
	}
	return true
}
