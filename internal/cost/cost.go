// Package cost estimates the sizes of contents from samples, and puts a price on time.
//
// It uses integers only, so that every machine makes the same choices.
package cost

// Bits is the unit of every size and price.
type Bits int64

// Bytes returns the size of n bytes.
func Bytes(n int) Bits { return 8 * Bits(n) }

// A Share is a fraction of Whole.
type Share int64

const (
	// Percent is a hundredth of Whole.
	Percent Share = 100
	// Whole is the Share that changes nothing.
	Whole = 100 * Percent
)

// Times returns a share of b.
func (b Bits) Times(s Share) Bits { return b * Bits(s) / Bits(Whole) }

// Over returns b as a share of all.
func (b Bits) Over(all Bits) Share { return Share(b) * Whole / Share(max(all, 1)) }

// Scaled returns what size bytes cost if sampled bytes cost b.
func (b Bits) Scaled(size, sampled int) Bits { return b * Bits(size) / Bits(sampled) }
