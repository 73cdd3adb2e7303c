//go:build !amd64 || purego

package filter

func onesCountVector(mask []byte) (read, ones int) { return 0, 0 }
