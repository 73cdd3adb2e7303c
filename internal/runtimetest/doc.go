// Package runtimetest has only tests. They check that the assembly kernels work
// with the parts of Go that constrain it: the CPU profiler and plugins.
package runtimetest
