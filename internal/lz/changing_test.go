//go:build !race

package lz

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/guardpage"
)

// Matches in bytes that change may be untrue, but they must be well formed.
func TestAnInputThatChangesGivesMatchesInsideIt(t *testing.T) {
	const n = 2 << 10
	s := datagen.New(1)
	group := guardpage.New(t, n).Hold(s.Sparse(n, 0, 90), true)
	var flipper sync.WaitGroup
	var done atomic.Bool
	defer flipper.Wait()
	defer done.Store(true)
	flipper.Go(func() {
		for i := 0; !done.Load(); i++ {
			group[i/2*7%n] ^= 1
		}
	})

	var p Parser
	for name, e := range efforts {
		for range 100 {
			end := uint32(0)
			piece := [...]int{1 + s.IntN(n), 2 * shortGroup}[s.IntN(2)] // the second lets a search be hasty
			for _, m := range p.parseInPieces(group, e, piece) {
				if m.Start < end || m.End < m.Start+MinMatch || m.End > n || m.Distance == 0 || m.Distance > m.Start {
					require.Failf(t, "a malformed match", "%s: %v after %d", name, m, end)
				}
				end = m.End
			}
		}
	}
}
