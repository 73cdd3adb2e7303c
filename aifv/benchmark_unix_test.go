//go:build unix

package aifv_test

import (
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// BenchmarkWorkersSlowSink reports the CPU time of two workers as a multiple of one's,
// when the sink sleeps in every Write and so leaves them nothing to gain.
func BenchmarkWorkersSlowSink(b *testing.B) {
	compareWorkers(b, 200*time.Microsecond, func(b *testing.B, _, one, two func()) {
		var total [2]time.Duration
		for b.Loop() {
			for i, run := range [...]func(){one, two} {
				start := cpuTime(b)
				run()
				total[i] += cpuTime(b) - start
			}
		}
		b.ReportMetric(total[1].Seconds()/total[0].Seconds(), "x-CPU")
	})
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
