//go:build !amd64 || purego

package lz

func markAnchors(marks []uint64, src []byte) { markAnchorsGo(marks, src) }
