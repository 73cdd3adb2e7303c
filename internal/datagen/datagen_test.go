package datagen

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExactLengths(t *testing.T) {
	for _, n := range []int{0, 1, 7, 1001} {
		for name, data := range EveryKind(n) {
			assert.Len(t, data, n, name)
		}
	}
}

// Tests elsewhere pin what the encoder makes of this data on several architectures.
func TestSameBytesOnEveryMachine(t *testing.T) {
	const n = 20_000
	kinds, s := EveryKind(n), New(1)
	kinds["any skew"], kinds["sparse"], kinds["floats"], kinds["sensor"] = s.AnySkew(n), s.Sparse(n, 0, 90), s.Floats(n), s.Sensor(n)
	digest := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(kinds)) {
		digest.Write(kinds[name])
	}
	assert.Equal(t, "f22c414f6299a012c27eece2202109bf900e00d2da2d0d93e542471787a11d0e", fmt.Sprintf("%x", digest.Sum(nil)))
}

func TestBigEndianLeavesThePartialElement(t *testing.T) {
	assert.Equal(t, "cbafedgh", string(BigEndian([]byte("abcdefgh"), 3)))
}
