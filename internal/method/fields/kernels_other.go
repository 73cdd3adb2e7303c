//go:build !amd64 || purego

package fields

func classify(dst []classes, text []byte, table *classTable) { classifyGo(dst, text, table) }
func mark(masks []uint64, text []byte, value byte)           { markGo(masks, text, value) }
func list(dst *positions, masks []uint64, first uint32) int  { return listGo(dst, masks, first) }
func fill(m *merger, holes []uint32) int                     { return fillGo(m, holes) }

func resolve(p *printer, spans []span, ranks []uint16, slots []byte, offset uint32) bool {
	return resolveGo(p, spans, ranks, slots, offset)
}

func toDigits(d *digits, from *integers, taken, n int) { toDigitsGo(d, from, taken, n) }

func name(s *scanner, tokens []token, edges []uint32) {
	nameGo(s, tokens, edges)
}

func move(s *splitter, tokens []token) (n int, full *column) {
	return moveGo(s, tokens)
}

func readKnown(r *numberReader, ranks []uint16, numbers []int64, values []span, text []byte) int {
	return readKnownGo(r, ranks, numbers, values, text)
}
