package main

import (
	"math"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDefaultThreadsFitEachLimit(t *testing.T) {
	o := new(options)
	thread := o.threadMemory()
	for limits, want := range map[memoryLimits]int{
		{}:                                      8,
		{runtime: math.MaxInt64}:                8,
		{runtime: 1}:                            1,
		{runtime: 4*thread - 1}:                 3,
		{cgroup: 10 * thread, machine: 1 << 40}: 5,
		{runtime: 7 * thread, cgroup: 14 * thread, machine: 8 * thread}: 2,
	} {
		assert.Equal(t, want, o.defaultThreads(8, limits), "%+v", limits)
	}
}

func TestGOMEMLIMITBoundsOnlyTheDefault(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(64))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(512 << 20))
	threads := func(args ...string) int {
		o, err := parseArgs(args)
		require.NoError(t, err)
		return o.writer.Concurrency
	}
	assert.Less(t, threads(), 32)
	assert.Less(t, threads("-d"), 32)
	assert.Less(t, threads("-7"), threads("-6"))
	assert.Less(t, threads("--window=16M"), threads())
	assert.Equal(t, 1, threads("-9"))
	assert.Equal(t, 64, threads("-9", "-T64"))
}
