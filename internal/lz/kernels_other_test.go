//go:build (!amd64 && !arm64) || purego

package lz

func withEachKernel(test func()) { test() }
