package format

// A ColumnsHeader has the fields of a Columns content.
type ColumnsHeader struct{}

var columnsMethod = unknownMethod
