//go:build !amd64 || purego

package lz

func withEachKernel(test func()) { test() }
