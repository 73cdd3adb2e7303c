package format

// A ValuesHeader has the fields of a Values content.
type ValuesHeader struct{}

var valuesMethod = unknownMethod
