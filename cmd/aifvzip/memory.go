package main

import (
	"cmp"
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/aifvzip/aifvzip/format"
)

// memoryLimits holds what bounds the program's memory, in bytes. Zero stands for
// a limit that is not set or not known.
type memoryLimits struct {
	runtime, cgroup, machine uint64
}

func readMemoryLimits() memoryLimits {
	limits := memoryLimits{runtime: uint64(debug.SetMemoryLimit(-1))} // GOMEMLIMIT, which -1 leaves as it is
	limits.cgroup, _ = memlimit.FromCgroup()
	limits.machine, _ = memlimit.FromSystem()
	return limits
}

// budget returns how much memory the threads may take. GOMEMLIMIT is for this
// program alone. A container also holds the rest of a pipeline, and a machine
// has other work too, so only a share of each is counted on.
func (l memoryLimits) budget() uint64 {
	const addressSpace = math.MaxInt / 2 // matters on 32-bit machines
	budget := uint64(addressSpace)
	for _, share := range []uint64{l.runtime, l.cgroup / 2, l.machine / 4} {
		if share > 0 {
			budget = min(budget, share)
		}
	}
	return budget
}

// defaultThreads returns a thread for each core, or as many as fit in memory.
func (o *options) defaultThreads(cores int, limits memoryLimits) int {
	return int(max(1, min(uint64(cores), maxThreads, limits.budget()/o.threadMemory())))
}

// threadMemory returns about the most memory that one thread adds to the program,
// garbage included. The figures are rounded up from the peak resident size on a mix
// of logs, tables and JSON, which take the most. docs/aifvzip.md has a table of them.
func (o *options) threadMemory() uint64 {
	if o.mode != compressing {
		// The file's groups may be the largest, and a thread may hold two, each
		// both compressed and decoded, and the parts of a block.
		return 5 * format.MaxGroupSize
	}
	// A thread needs some memory for any window, and the rest in multiples of it.
	const fixed = 48 << 20
	window, multiple := format.MaxGroupSize, 0
	switch o.writer.Level {
	case 9:
		multiple = 19
	case 8:
		multiple = 14
	case 7:
		multiple = 7
	default:
		window, multiple = 4<<20, 4
	}
	return uint64(fixed + multiple*cmp.Or(o.writer.WindowSize, window))
}
