//go:build !purego

package lz

import "golang.org/x/sys/cpu"

// useAVX2 says that this CPU and operating system can run the kernels. Tests turn it off.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

func expandSequences(e *expansion, end int) {
	if useAVX2 {
		expandSequencesAVX2(e, end)
	} else {
		expandSequencesGo(e, end)
	}
}

func searchGreedy(g *greedy, batch []match, stop int) int {
	if useAVX2 {
		return searchGreedyAVX2(g, batch, stop)
	}
	return searchGreedyGo(g, batch, stop)
}

// searchGreedyAVX2 takes at least one step.
//
//go:noescape
func searchGreedyAVX2(parser *greedy, batch []match, stop int) (n int)

//go:noescape
func expandSequencesAVX2(e *expansion, end int)

// A period is how the kernel copies from under 16 bytes back: shuffle repeats the
// bytes across a vector, which it stores at every stride.
type period struct {
	shuffle [16]byte
	stride  uint64
	_       uint64 // the kernel indexes by multiples of 32
}

//lint:ignore U1000 the assembly reads it
var periods = func() (periods [16]period) {
	for distance := 1; distance < len(periods); distance++ {
		for i := range periods[distance].shuffle {
			periods[distance].shuffle[i] = byte(i % distance)
		}
		periods[distance].stride = uint64(16 - 16%distance)
	}
	return periods
}()
