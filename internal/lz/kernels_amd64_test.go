//go:build !purego

package lz

// withEachKernel calls test with the assembly, if this CPU can run it, and then without.
func withEachKernel(test func()) {
	if useAVX2 {
		test()
		useAVX2 = false
		defer func() { useAVX2 = true }()
	}
	test()
}
