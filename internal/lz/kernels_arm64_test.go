//go:build !purego

package lz

// withEachKernel calls test with the assembly, and then without.
func withEachKernel(test func()) {
	defer func() { useARM64 = true }()
	test()
	useARM64 = false
	test()
}
