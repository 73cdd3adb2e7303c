// Package kernels has only tests. They hold the assembly of the stream and filter
// packages to what the Go compiler would otherwise guarantee.
package kernels
