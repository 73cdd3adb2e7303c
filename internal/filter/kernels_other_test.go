//go:build (!amd64 && !arm64) || purego

package filter

import "testing"

func withEachKernel(t *testing.T, test func(t *testing.T)) { t.Run("go", test) }
