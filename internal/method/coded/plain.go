package coded

import (
	"github.com/aifvzip/aifvzip/internal/buffer"
	"github.com/aifvzip/aifvzip/internal/method"
)

// The fixed facts about stored contents and runs (SPEC.md section 4.1).
var (
	StoredInfo = &method.Info{ID: 0, Name: "stored", Since: 1}
	RunInfo    = &method.Info{ID: 1, Name: "run", Since: 1}
)

// Stored is the method whose content is the bytes themselves.
type Stored struct{}

// Info returns [StoredInfo].
func (Stored) Info() *method.Info { return StoredInfo }

// AppendStored appends src as a stored content.
func AppendStored(dst, src []byte) []byte { return append(StoredInfo.AppendTag(dst, 0), src...) }

// Decode copies the bytes.
func (Stored) Decode(_ *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	stored, rest, err := method.Take(c.Body, c.Size)
	copy(dst, stored)
	return rest, err
}

// Describe has nothing to add.
func (Stored) Describe(_ method.PartDescriber, _ *method.Description, c method.Content) (rest []byte, err error) {
	_, rest, err = method.Take(c.Body, c.Size)
	return rest, err
}

// Run is the method for bytes that all have one value.
type Run struct{}

// Info returns [RunInfo].
func (Run) Info() *method.Info { return RunInfo }

// AppendRun appends a run of a value.
func AppendRun(dst []byte, value byte) []byte { return append(RunInfo.AppendTag(dst, 0), value) }

// Decode repeats the value.
func (Run) Decode(_ *method.Reader, dst []byte, c method.Content) (rest []byte, err error) {
	buffer.Fill(dst, c.Body[0])
	return c.Body[1:], nil
}

// Describe has nothing to add.
func (Run) Describe(_ method.PartDescriber, _ *method.Description, c method.Content) (rest []byte, err error) {
	return c.Body[1:], nil
}
