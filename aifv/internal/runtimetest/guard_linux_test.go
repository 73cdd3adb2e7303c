package kernels

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"syscall"
	"testing"

	"github.com/aifvzip/aifvzip/aifv/internal/filter"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
	"github.com/stretchr/testify/require"
)

// A fence is memory with a page on each side that faults when touched.
type fence []byte

func newFence(t *testing.T) fence {
	const size = 128 << 10
	page := os.Getpagesize()
	memory, err := syscall.Mmap(-1, 0, size+2*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, syscall.Munmap(memory)) })
	require.NoError(t, syscall.Mprotect(memory[page:page+size], syscall.PROT_READ|syscall.PROT_WRITE))
	return memory[page : page+size : page+size]
}

// hold returns a copy of data that touches one of the guard pages.
func (f fence) hold(data []byte, atEnd bool) []byte {
	start := 0
	if atEnd {
		start = len(f) - len(data)
	}
	held := f[start : start+len(data) : start+len(data)]
	copy(held, data)
	return held
}

func TestGuardedStreams(t *testing.T) {
	a, b := newFence(t), newFence(t)
	r := rand.New(rand.NewPCG(1, 2))
	for i := range 600 {
		atEnd := i%2 == 0
		message := skewed(r, 1+r.IntN(2<<r.IntN(15)))
		var counts model.Counts
		counts.Add(message)
		code, err := model.Build(&counts, 1+r.IntN(4), 9+r.IntN(4))
		require.NoError(t, err)
		encoder, err := stream.NewEncoder(code)
		require.NoError(t, err)
		decoder, err := stream.NewDecoder(code)
		require.NoError(t, err)

		// The least capacity that the encoder takes without growing is in this range.
		sizes := make([]int, 1+r.IntN(stream.MaxStreams))
		room := b.hold(make([]byte, len(message)*13/8/len(sizes)+64+r.IntN(3)), atEnd)
		packed, err := encoder.EncodeStreams(room[:0], a.hold(message, atEnd), sizes)
		require.NoError(t, err)
		packed = a.hold(bytes.Clone(packed), atEnd)
		decoded := b.hold(make([]byte, len(message)), atEnd)
		require.NoError(t, decoder.DecodeStreams(decoded, packed, sizes))
		require.True(t, bytes.Equal(message, decoded))

		// Streams of one byte value run far ahead of their sizes, or far behind.
		for _, fill := range []byte{0, 0xff} {
			copy(packed, bytes.Repeat([]byte{fill}, len(packed)))
			err := decoder.DecodeStreams(decoded, packed, sizes)
			require.True(t, err != nil || fill != 0, "zeros lack the closing bit")
		}
		// Symbols that the code lacks take the most room of all.
		if len(code.Symbols) < model.MaxSymbols && counts[0xff] == 0 {
			_, err = encoder.EncodeStreams(room[:0], a.hold(bytes.Repeat([]byte{0xff}, len(message)), atEnd), sizes)
			require.ErrorIs(t, err, stream.ErrSymbol)
		}
	}
}

func TestGuardedFilters(t *testing.T) {
	a, b, c := newFence(t), newFence(t), newFence(t)
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 3000 {
		atEnd := i%2 == 0
		data := skewed(r, 24*(1+r.IntN(2<<r.IntN(9))))
		n := len(data) - r.IntN(2)*r.IntN(24)
		others, mask := b.hold(make([]byte, n), atEnd), c.hold(make([]byte, filter.MaskSize(n)), atEnd)
		count := filter.SplitSparse(others, mask, a.hold(data[:n], atEnd), 0)
		copy(others[n-count:], others[:count])
		require.True(t, filter.MergeSparse(others, mask, count, 0))
		require.True(t, bytes.Equal(data[:n], others))

		l := format.Layout{ElementSize: 1 + r.IntN(8), Step: format.Step(r.IntN(6)), Skip: r.IntN(2) * r.IntN(4)}
		if l.Valid() {
			elements, planes := a.hold(data, atEnd), b.hold(data, atEnd)
			filter.SplitPlanes(planes, elements, l)
			clear(elements)
			filter.MergePlanes(elements, planes, l)
			require.True(t, bytes.Equal(data, elements))
		}
	}
}

// The kernels are chosen at start-up, so the older families need a new process.
func TestOlderKernelsAreGuardedToo(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("only amd64 has a choice of kernels")
	}
	for _, setting := range []string{"cpu.avx512f=off", "cpu.avx2=off,cpu.bmi2=off"} {
		command := exec.Command(os.Args[0], "-test.run=^TestGuarded", "-test.v")
		command.Env = append(os.Environ(), "GODEBUG="+setting)
		output, err := command.CombinedOutput()
		require.NoError(t, err, "%s: %s", setting, output)
		require.Contains(t, string(output), "--- PASS: TestGuardedFilters")
	}
}
