//go:build !race

package aifv_test

import (
	"bytes"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// A mapped file changes like this when another program rewrites it. The race is the point of
// the test, so the race detector's builds leave it out.
func TestInputThatChangesDuringEncode(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0))))
	inputs := datagen.EveryKind(20 * kib)
	inputs["shrinking repeat"] = []byte("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZaaaavwxyz")
	inputs["message"] = logs(300)
	inputs["run"] = make([]byte, 20*kib)
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		original := inputs[name]
		data := slices.Clone(original)
		// Each of these bytes takes turns with a value that the data may not have at all.
		places := []int{39, len(data) - 1, len(data) / 2, len(data) / 3}
		flipped := slices.Clone(original)
		for _, i := range places {
			flipped[i] ^= 0xC5
		}
		var stop atomic.Bool
		var wg sync.WaitGroup
		wg.Go(func() {
			for !stop.Load() {
				for _, i := range places {
					data[i] ^= 0xC5
				}
			}
		})
		func() {
			defer wg.Wait()
			defer stop.Store(true)
			for _, o := range []aifv.WriterOptions{
				{}, {Level: 1}, {Level: 7}, {Level: 8}, {Level: 9}, {NoFilters: true}, {NoMatches: true},
				{BlockSize: small, WindowSize: mib}, {Format: 1}, {Format: 2},
			} {
				for range max(1, 4*kib/len(data)) {
					frame := encode(t, data, &o)
					require.LessOrEqual(t, len(frame), aifv.MaxEncodedLen(len(data)))
					// What passes its checksum has at each place a value that was there.
					got, _ := aifv.Decode(nil, frame, nil)
					for _, i := range places {
						if i < len(got) && got[i] == flipped[i] {
							got[i] = original[i]
						}
					}
					require.True(t, bytes.HasPrefix(original, got), "%s, %+v", name, o)
				}
			}
		}()
	}
}
