// Package x86 tells which of the amd64 kernels this CPU and operating system can run.
// It is empty in other builds.
package x86
