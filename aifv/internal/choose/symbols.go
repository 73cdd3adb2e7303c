package choose

import (
	"github.com/aifvzip/aifvzip/aifv/internal/cost"
	"github.com/aifvzip/aifvzip/format"
)

// bidSymbols bids the bytes as they are, and with their commonest value split off.
func (c *Chooser) bidSymbols() {
	c.bid(Plan{Method: format.Coded, Size: c.bytes.Plain})
	sparse := c.bytes.Sparse
	if c.bytes.Distinct == 1 {
		sparse = 0
	}
	if len(c.Data) >= minFiltered && sparse != cost.Unfit {
		c.bid(Plan{Method: format.Sparse, Value: c.bytes.Value, Size: sparse})
	}
}
