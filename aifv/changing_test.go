//go:build !race

package aifv_test

import (
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// flipMask turns a byte into a value that the data may not have at all.
const flipMask = 0xC5

// keepChanging flips bytes of data back and forth until the test ends, and counts its rounds. One byte
// changes so fast that two reads in a row can differ. Half of the data changes after each sleep,
// which interrupts the caller even if the machine is too busy to run both.
func keepChanging(t *testing.T, data []byte, fastByte int) (rounds *atomic.Int64) {
	rounds = new(atomic.Int64)
	var stopped atomic.Bool
	var wg sync.WaitGroup
	wg.Go(func() {
		for ; !stopped.Load(); rounds.Add(1) {
			for i := len(data) / 2; i < len(data); i++ {
				data[i] ^= flipMask
			}
			for i := 0; i < 50_000 && !stopped.Load(); i++ {
				data[fastByte] ^= flipMask
			}
			time.Sleep(time.Microsecond)
		}
	})
	t.Cleanup(func() {
		stopped.Store(true)
		wg.Wait()
	})
	return rounds
}

// A mapped file changes like this when another program rewrites it. The race is the point of
// the test, so the race detector's builds leave it out.
func TestInputThatChangesDuringEncode(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(2, runtime.GOMAXPROCS(0))))
	const lastOfRepeat = 39
	inputs := datagen.EveryKind(12 * kib)
	inputs["shrinking repeat"] = []byte("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZaaaavwxyz")
	inputs["message"] = logs(300)
	inputs["run"] = make([]byte, 12*kib)
	dictionary, err := aifv.NewDictionary(logs(kib))
	require.NoError(t, err)
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		t.Run(name, func(t *testing.T) {
			original := inputs[name]
			data := slices.Clone(original)
			rounds := keepChanging(t, data, lastOfRepeat)
			for _, o := range []aifv.WriterOptions{
				{}, {Level: 1}, {Level: 7}, {Level: 8}, {Level: 9}, {NoFilters: true}, {NoMatches: true},
				{BlockSize: small, WindowSize: mib}, {Dictionary: dictionary},
			} {
				for end := rounds.Load() + 3; rounds.Load() < end; {
					frame := encode(t, data, &o)
					require.LessOrEqual(t, len(frame), aifv.MaxEncodedLen(len(data)))
					// What passes its checksum has at each place a value that was there.
					got, _ := aifv.Decode(nil, frame, &aifv.ReaderOptions{Dictionaries: []*aifv.Dictionary{dictionary}})
					for i, b := range got {
						if b != original[i] && b != original[i]^flipMask {
							t.Fatalf("wrong byte at %d with %+v", i, o)
						}
					}
				}
			}
		})
	}
}
