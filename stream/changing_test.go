//go:build !race

package stream

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/simd/simdtest"
	"github.com/aifvzip/aifvzip/model"
)

// The test races on purpose, as a program does that rewrites a mapped file.
func TestChangingInputIsPackedOrRefused(t *testing.T) {
	g := newGuards(t)
	src := g[0].Hold(datagen.New(1).Skewed(3000, []byte("abcdefgh"), 60), true)
	var counts model.Counts
	counts.Add(src)

	var stop atomic.Bool
	var writer sync.WaitGroup
	defer writer.Wait()
	defer stop.Store(true)
	writer.Go(func() {
		for i := 0; !stop.Load(); i++ {
			src[1000] = "ahz"[i%3]
		}
	})
	simdtest.Each(t, func(t *testing.T) {
		room := g[1].Hold(make([]byte, packedBound(len(src))), true)
		for trees := 1; trees <= 3; trees++ {
			code, err := model.Build(&counts, trees, MaxLength)
			require.NoError(t, err)
			e, err := NewEncoder(code)
			require.NoError(t, err)
			for range 500 {
				if _, err := e.Encode(room[:0], src); err != nil {
					require.ErrorIs(t, err, ErrSymbol)
				}
			}
		}
	})
}

func TestSymbolThatIsGoneIsStillAnError(t *testing.T) {
	e, err := NewEncoder(&model.Code{Symbols: []byte("ab"), Trees: []model.Tree{{{Length: 1}, {Length: 1}}}})
	require.NoError(t, err)
	require.ErrorIs(t, e.missingSymbol([]byte("abba")), ErrSymbol)
}
