package reference

// Section 7: skippable frames.

// The kinds of skippable frame that have a meaning.
const (
	KindIndex       = 0x80
	KindApplication = 0x81
)

// skippableFrame checks what follows the frame header. The frame is the first
// of the input, or comes straight after the data frame previous, or neither.
func (d *decoder) skippableFrame(version int, kind byte, first bool, previous *dataFrame) error {
	length, err := d.in.number(4)
	if err != nil {
		return err
	}
	if length > MaxBlock {
		return corrupt("length of a skippable frame")
	}
	payload, err := d.in.bytes(int(length))
	if err != nil {
		return err
	}
	sum, err := d.in.bytes(4)
	if err != nil {
		return err
	}
	if err := d.verify(sum, Checksum(payload, uint64(kind))); err != nil {
		return err
	}
	switch kind {
	case KindApplication:
		if len(payload) == 0 {
			return corrupt("an application frame without a tag")
		}
	case KindIndex:
		return index(payload, version, first, previous)
	}
	return nil
}
