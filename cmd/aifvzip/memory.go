package main

import (
	"math"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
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

// threadMemory returns the most memory that one thread adds to the program.
func (o *options) threadMemory() uint64 {
	switch level := o.writer.Level; {
	case o.mode != compressing:
		return 64 << 20
	case level >= 8:
		return 200 << 20
	case level == 7:
		return 100 << 20
	}
	return 24 << 20
}
