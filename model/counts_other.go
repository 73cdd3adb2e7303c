//go:build !amd64 || purego

package model

func (c *Counts) addVectors(p []byte) (rest []byte) { return p }
