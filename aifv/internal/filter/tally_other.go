//go:build !amd64 || purego

package filter

func tallyVector(sample []byte, terms *[TermCount]uint32) (sum, top uint32, ok bool) {
	return 0, 0, false
}
