package conformance

// The comparison of the product with the reference decoder.

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/aifv/internal/reference"
)

// outputLimit keeps the reference quick on input that may declare anything.
const outputLimit = 1 << 17

// faults pairs the errors of the two decoders, under the product's names.
var faults = map[string]struct{ ofReference, ofProduct error }{
	"ErrHeader":        {reference.ErrForeign, aifv.ErrHeader},
	"ErrTrailingData":  {reference.ErrTrailing, aifv.ErrTrailingData},
	"ErrUnexpectedEOF": {reference.ErrTruncated, io.ErrUnexpectedEOF},
	"ErrUnsupported":   {reference.ErrUnsupported, aifv.ErrUnsupported},
	"ErrChecksum":      {reference.ErrChecksum, aifv.ErrChecksum},
	"ErrCorrupt":       {reference.ErrCorrupt, aifv.ErrCorrupt},
	"ErrTooLarge":      {reference.ErrLimit, aifv.ErrTooLarge},
}

// verdict names the outcome of either decoder.
func verdict(err error) string {
	if err == nil {
		return "valid"
	}
	for name, fault := range faults {
		if errors.Is(err, fault.ofReference) || errors.Is(err, fault.ofProduct) {
			return name
		}
	}
	return "unexpected error: " + err.Error()
}

// sameVerdict reports whether the errors are of one kind, or the input has two
// faults that the decoders are known to meet in opposite order.
func sameVerdict(ofReference, ofProduct error) bool {
	switch want, got := verdict(ofReference), verdict(ofProduct); {
	case want == "ErrUnsupported" && got == "ErrCorrupt":
		// A reserved value in a content that is also cut short or too deep.
		return strings.Contains(ofProduct.Error(), "runs past") || strings.Contains(ofProduct.Error(), "too deeply")
	case want == "ErrUnexpectedEOF" && got == "ErrTooLarge":
		// A block that is cut short and would also pass the limit.
		return true
	default:
		return want == got
	}
}

// sequential has each way in which the product decodes from the start.
var sequential = []struct {
	name   string
	decode func(input []byte, limit int64) ([]byte, error)
}{
	{"Decode", func(input []byte, limit int64) ([]byte, error) {
		return aifv.Decode(nil, input, &aifv.ReaderOptions{MaxSize: limit})
	}},
	{"Reader.Read", func(input []byte, limit int64) ([]byte, error) {
		z, err := newReader(input, aifv.ReaderOptions{MaxSize: limit})
		if err != nil {
			return nil, err
		}
		return io.ReadAll(z)
	}},
	{"Reader.WriteTo", func(input []byte, limit int64) ([]byte, error) {
		z, err := newReader(input, aifv.ReaderOptions{MaxSize: limit, Concurrency: 2})
		if err != nil {
			return nil, err
		}
		var out bytes.Buffer
		_, err = z.WriteTo(&out)
		return out.Bytes(), err
	}},
}

// newReader counts an input with no data frame as truncated, as the format
// does. A Reader gives io.EOF for it, like gzip's.
func newReader(input []byte, options aifv.ReaderOptions) (*aifv.Reader, error) {
	z, err := aifv.NewReaderOptions(bytes.NewReader(input), &options)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return z, err
}

// errTooLongToRead is no verdict of the product's.
var errTooLongToRead = errors.New("the ReaderAt's size is over the limit")

// readAllAt reads all of input through a ReaderAt.
func readAllAt(input []byte, limit int) ([]byte, error) {
	z, err := aifv.NewReaderAt(bytes.NewReader(input), int64(len(input)))
	if err != nil {
		return nil, err
	}
	if z.Size() > int64(limit) {
		return nil, errTooLongToRead
	}
	return io.ReadAll(io.NewSectionReader(z, 0, z.Size()))
}

// expected returns the reference's bytes and verdict. The reference stops at a frame
// of format 2, and from there Decode stands in for it, so that the product's other
// decoders are still compared with something.
func expected(t *testing.T, input []byte, limit int) ([]byte, error) {
	t.Helper()
	want, err := reference.Decode(input, limit)
	if !errors.Is(err, reference.ErrUnsupported) || !strings.HasSuffix(err.Error(), "version 2") {
		return want, err
	}
	all, err := aifv.Decode(nil, input, &aifv.ReaderOptions{MaxSize: int64(limit)})
	require.True(t, bytes.HasPrefix(all, want), "Decode gives other bytes for %x", input)
	return all, err
}

// requireAgreement requires that the product gives the expected verdict and bytes,
// those before a fault included, and returns them.
func requireAgreement(t *testing.T, input []byte, limit int) ([]byte, error) {
	t.Helper()
	want, wantErr := expected(t, input, limit)
	for _, way := range sequential {
		got, err := way.decode(input, int64(limit))
		require.True(t, sameVerdict(wantErr, err), "%s: %v\nreference: %v\ninput: %x", way.name, err, wantErr, input)
		require.True(t, bytes.Equal(want, got), "%s gives other bytes for %x", way.name, input)
	}
	// A ReaderAt may refuse more, since it checks every checkpoint that it uses.
	if got, err := readAllAt(input, limit); err == nil {
		require.NoError(t, wantErr, "ReaderAt accepts %x", input)
		require.True(t, bytes.Equal(want, got), "ReaderAt gives other bytes for %x", input)
	}
	return want, wantErr
}

// requireDecodes checks that every decoder turns input into want.
func requireDecodes(t *testing.T, input, want []byte) {
	t.Helper()
	got, err := requireAgreement(t, input, len(want)+1)
	require.NoError(t, err)
	require.True(t, bytes.Equal(want, got), "wrong bytes for %x", input)
	_, err = readAllAt(input, len(want))
	require.NoError(t, err, "ReaderAt")
}

// requireRangesRightOrRefused reads overlapping ranges of an input whose blocks
// decode to want, and whose index may be wrong.
func requireRangesRightOrRefused(t *testing.T, input, want []byte) {
	t.Helper()
	z, err := aifv.NewReaderAt(bytes.NewReader(input), int64(len(input)))
	if err != nil {
		return
	}
	require.EqualValues(t, len(want), z.Size(), "size of %x", input)
	p := make([]byte, 53)
	// Backwards, so that no read relies on a check made by the one before.
	for off := len(want) - 1; off >= 0; off -= 37 {
		n, err := z.ReadAt(p, int64(off))
		require.True(t, bytes.HasPrefix(want[off:], p[:n]), "wrong bytes at %d of %x", off, input)
		require.True(t, n == len(p) || err != nil, "short read at %d of %x", off, input)
		require.True(t, err != io.EOF || off+n == len(want), "early end at %d of %x", off, input)
	}
}
