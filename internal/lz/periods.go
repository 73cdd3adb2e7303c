//go:build (amd64 || arm64) && !purego

package lz

// A period is how the kernels copy from under 16 bytes back: shuffle repeats the
// bytes across a vector, which they store at every stride.
type period struct {
	shuffle [16]byte
	stride  uint64
	_       uint64 // the kernels index by multiples of 32
}

//lint:ignore U1000 the assembly reads it
var periods = func() (periods [16]period) {
	for distance := 1; distance < len(periods); distance++ {
		for i := range periods[distance].shuffle {
			periods[distance].shuffle[i] = byte(i % distance)
		}
		periods[distance].stride = uint64(16 - 16%distance)
	}
	return periods
}()
