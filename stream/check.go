package stream

import (
	"encoding/binary"
	"fmt"

	"github.com/aifvzip/aifvzip/internal/codewords"
	"github.com/aifvzip/aifvzip/model"
)

// checkOutline checks all of a code but its nodes. Those are left to
// codewords.Assign, which walks the levels in any case.
func checkOutline(code *model.Code) error {
	if code == nil {
		return errNoCode
	}
	sound := len(code.Trees) >= 1 && len(code.Trees) <= model.MaxTrees && len(code.Symbols) > 0
	for _, tree := range code.Trees {
		sound = sound && len(tree) == len(code.Symbols)
	}
	if !sound || !ascends(code.Symbols) {
		return explain(code)
	}
	return nil
}

// ascends reports whether each byte is greater than the one before.
func ascends(symbols []byte) bool {
	// In each 16 bits, 255 plus a byte less the one before must reach bit 8.
	const low, ones = 0x00ff00ff00ff00ff, 0x0001000100010001
	kept := uint64(ones << 8)
	for ; len(symbols) > 8; symbols = symbols[8:] {
		a, b := binary.LittleEndian.Uint64(symbols), binary.LittleEndian.Uint64(symbols[1:])
		kept &= (b&low + low - a&low) & (b>>8&low + low - a>>8&low)
	}
	for i := 1; i < len(symbols); i++ {
		if symbols[i] <= symbols[i-1] {
			return false
		}
	}
	return kept == ones<<8
}

// explain says what is wrong with a code that the tables cannot hold.
func explain(code *model.Code) error {
	if err := code.Validate(); err != nil {
		return fmt.Errorf("stream: %w", err)
	}
	return fmt.Errorf("stream: a codeword has %d bits, and the limit is %d", code.MaxLength(), MaxLength)
}

// MaxLength is spelled out for its readers, so this fails to compile if the two differ.
var _ [MaxLength]byte = [codewords.MaxLength]byte{}
