package aifv

// A Gap is a stretch of damaged input that [ReaderOptions.Salvage] has passed over.
type Gap struct {
	// Offset and Length are its place in the compressed input. Length is 0 if bytes are
	// only missing: whole groups, or the end of the input.
	Offset, Length int64
	// Position counts the bytes that were delivered before it.
	Position int64
	// Lost is how many bytes of data are missing there, or -1 if nothing tells. It is 0 if
	// the data on both sides is known to join. Places count from the start of a frame, so
	// it can be too low if the gap hides the end of one frame and the start of the next.
	Lost int64
	// Err is the error that would have ended the reading.
	Err error
}
