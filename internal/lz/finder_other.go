//go:build !amd64 || purego

package lz

func markAnchors(marks []uint64, src []byte, limit int32) { markAnchorsGo(marks, src, limit) }
