//go:build linux && !purego

package simd

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A check that wrongly failed would turn the kernels off, and their tests with them.
func TestFindsTheFamiliesThatLinuxLists(t *testing.T) {
	info, err := os.ReadFile("/proc/cpuinfo")
	require.NoError(t, err)
	line := regexp.MustCompile(`(?m)^flags.*`).Find(info)
	if line == nil || strings.Contains(os.Getenv("GODEBUG"), "cpu.") {
		t.Skip("the CPU is emulated, or has extensions turned off")
	}
	flags := strings.Fields(string(line))
	has := func(names string) bool {
		return !slices.ContainsFunc(strings.Fields(names), func(name string) bool { return !slices.Contains(flags, name) })
	}
	// Virtual machines may leave out flags that the CPU reports, LZCNT's among them.
	if !has("avx avx2 bmi1 bmi2 popcnt movbe") {
		t.Skip("no AVX2")
	}
	assert.True(t, AVX2)
	if has("pclmulqdq vpclmulqdq avx512f avx512bw avx512dq avx512vl avx512vbmi avx512_vbmi2 gfni avx512_vpopcntdq") {
		assert.True(t, AVX512)
	}
}
