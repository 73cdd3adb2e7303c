// Package simd says which families of assembly kernels run.
//
// A kernel does as much of a job as whole vectors cover, and says how much that was. Its Go twin
// does the rest, or all of it where there is no kernel.
package simd

// These are the families that this build, CPU and operating system can run. Only tests change them.
var AVX2, AVX512, NEON = detect()

// MaxCall bounds the bytes given to one assembly call, which the Go scheduler cannot interrupt.
const MaxCall = 64 << 10
