package choose

import (
	"github.com/aifvzip/aifvzip/format"
)

// bidSymbols bids the bytes as they are, and with their commonest value split off. Both estimates
// come from the same counts and err alike, so a level that keeps one plan of each method keeps only
// the better of these two.
func (c *Chooser) bidSymbols() {
	c.bid(Plan{Method: format.Coded, Size: c.bytes.Plain})
	c.bid(Plan{Method: format.Sparse, Value: c.bytes.Value, Size: c.bytes.Sparse})
	c.plans = c.plans[:min(len(c.plans), c.level.trials)]
}
