package format

// A WideHeader has the fields of a Wide content.
type WideHeader struct{}

var wideMethod = unknownMethod
