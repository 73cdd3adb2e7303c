// A plugin that runs the kernels.
package main

import (
	"bytes"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// RoundTrips reports whether several kinds of data come back, with and without filters.
func RoundTrips() bool {
	const n = 1 << 20
	s := datagen.New(1)
	data := slices.Concat(s.Pixels(n), s.Scores(n, 90), s.Log(n), s.Records(n, 28))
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
