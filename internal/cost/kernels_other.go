//go:build (!amd64 && !arm64) || purego

package cost

// With no vector kernels, everything is left to the Go twins.

func tallyVector(sample []byte, terms *[termCount]uint32) (sum, top uint32, ok bool) {
	return 0, 0, false
}

func addDistancesVector(sums []uint16, pattern, text []byte) bool { return false }
