package runtimetest

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// These tests compile pprof, and the standard library a second time for the plugin. That takes most
// of a minute from a cold cache, so they run only on request. CI asks for them.
var slow = flag.Bool("slow", false, "run the tests under the profiler and in a plugin")

func skipUnlessSlowWithAssembly(t *testing.T) {
	if !*slow || runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		t.Skip("needs -slow, and the assembly of amd64 or arm64")
	}
}

// goTool runs the go command and returns its output.
func goTool(t *testing.T, arguments ...string) string {
	output, err := exec.Command("go", arguments...).CombinedOutput()
	require.NoError(t, err, "%s", output)
	return string(output)
}

func TestProfilerSeesWholeStacks(t *testing.T) {
	skipUnlessSlowWithAssembly(t)
	path := filepath.Join(t.TempDir(), "cpu.pprof")
	file, err := os.Create(path)
	require.NoError(t, err)
	defer file.Close()

	r := datagen.New(5)
	var data, packed, restored []byte
	for range 8 {
		data = append(data, r.AnySkew(256<<10)...)
	}
	data = slices.Concat(data, r.Pixels(1<<20), r.Log(1<<20))
	require.NoError(t, pprof.StartCPUProfile(file))
	defer pprof.StopCPUProfile()
	for i, start := 0, time.Now(); i < 40 || time.Since(start) < time.Second; i++ {
		packed, err = aifv.Encode(packed[:0], data, &aifv.WriterOptions{NoFilters: i%2 == 0})
		require.NoError(t, err)
		restored, err = aifv.Decode(restored[:0], packed, nil)
		require.NoError(t, err)
		require.True(t, bytes.Equal(data, restored))
	}
	pprof.StopCPUProfile()

	withAssembly := strings.Fields(goTool(t, "list", "-f", "{{if .SFiles}}{{.ImportPath}}.{{end}}", "../../..."))
	inKernels := 0
	for stack := range strings.SplitSeq(goTool(t, "tool", "pprof", "-traces", path), "-----------+") {
		if slices.ContainsFunc(withAssembly, func(name string) bool { return strings.Contains(stack, name) }) {
			require.Contains(t, stack, t.Name())
			inKernels++
		}
	}
	require.Positive(t, inKernels)
}

// Dynamic linking takes a register from assembly that reads global data.
func TestWorksInAPlugin(t *testing.T) {
	skipUnlessSlowWithAssembly(t)
	if runtime.GOOS != "linux" || strings.TrimSpace(goTool(t, "env", "CGO_ENABLED")) != "1" {
		t.Skip("plugins need Linux and cgo")
	}
	plugin := filepath.Join(t.TempDir(), "roundtrip.so")
	goTool(t, "build", "-buildmode=plugin", "-o", plugin, "./testdata/plugin")
	require.Equal(t, "true\n", goTool(t, "run", "./testdata/host", plugin))
}
