//go:build !amd64 || purego

package model

import "testing"

func withEachKernel(t *testing.T, test func(t *testing.T)) { t.Run("go", test) }
