package conformance

// The comparison of the product with the reference decoder.

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// outputLimit keeps the reference quick on input that may declare anything.
const outputLimit = 1 << 18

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

// missingDictionary is the one verdict for which the product has a type and no sentinel.
const missingDictionary = "MissingDictionaryError"

// verdict names the outcome of either decoder.
func verdict(err error) string {
	if err == nil {
		return "valid"
	}
	if missing := new(*aifv.MissingDictionaryError); errors.As(err, missing) || errors.Is(err, reference.ErrMissing) {
		return missingDictionary
	}
	for name, fault := range faults {
		if errors.Is(err, fault.ofReference) || errors.Is(err, fault.ofProduct) {
			return name
		}
	}
	return "unexpected error: " + err.Error()
}

var (
	metBeforeParts = regexp.MustCompile(`runs past|too deeply|parts of fields do not fit`)
	wrongMark      = regexp.MustCompile(`of a mark|does not follow the one before`)
)

// sameVerdict reports whether the errors are of one kind, or the input has two
// faults that the decoders are known to meet in opposite order.
func sameVerdict(ofReference, ofProduct error) bool {
	switch want, got := verdict(ofReference), verdict(ofProduct); {
	case want == "ErrUnsupported" && got == "ErrCorrupt":
		// A reserved value in a content that is also cut short, too deep, or has parts that are too long.
		return metBeforeParts.MatchString(ofProduct.Error())
	case want == "ErrUnexpectedEOF" && got == "ErrTooLarge":
		// A block that is cut short and would also pass the limit.
		return true
	case ofReference != nil && got == "ErrChecksum" && wrongMark.MatchString(ofProduct.Error()):
		// A mark with a wrong checksum, and another fault in it or in the block after it.
		return true
	default:
		return want == got
	}
}

// sameOutcome is sameVerdict for a fuzzer's inputs. Those may have several faults, of which a decoder may report any.
func sameOutcome(ofReference, ofProduct error) bool {
	return (ofReference == nil) == (ofProduct == nil) && !strings.HasPrefix(verdict(ofProduct), "unexpected error")
}

// sequential has each way in which the product decodes from the start.
var sequential = []struct {
	name   string
	decode func(input []byte, limit int64) ([]byte, error)
}{
	{"Decode", func(input []byte, limit int64) ([]byte, error) {
		return aifv.Decode(nil, input, &aifv.ReaderOptions{MaxSize: limit, Dictionaries: known().ofProduct})
	}},
	{"Reader", func(input []byte, limit int64) ([]byte, error) {
		return readAll(input, aifv.ReaderOptions{MaxSize: limit})
	}},
	{"Reader with two workers", func(input []byte, limit int64) ([]byte, error) {
		return readAll(input, aifv.ReaderOptions{MaxSize: limit, Concurrency: 2})
	}},
}

func readAll(input []byte, options aifv.ReaderOptions) ([]byte, error) {
	z, err := newReader(input, options)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(z)
}

// newReader counts an input with no data frame as truncated, as the format
// does. A Reader gives io.EOF for it, like gzip's.
func newReader(input []byte, options aifv.ReaderOptions) (*aifv.Reader, error) {
	options.Dictionaries = known().ofProduct
	z, err := aifv.NewReaderOptions(bytes.NewReader(input), &options)
	if err == io.EOF {
		err = io.ErrUnexpectedEOF
	}
	return z, err
}

func newReaderAt(input []byte) (*aifv.ReaderAt, error) {
	return aifv.NewReaderAtOptions(bytes.NewReader(input), int64(len(input)), &aifv.ReaderOptions{Dictionaries: known().ofProduct})
}

// errTooLongToRead is no verdict of the product's.
var errTooLongToRead = errors.New("the ReaderAt's size is over the limit")

// readAllAt reads all of input through a ReaderAt.
func readAllAt(input []byte, limit int) ([]byte, error) {
	z, err := newReaderAt(input)
	if err != nil {
		return nil, err
	}
	if z.Size() > int64(limit) {
		return nil, errTooLongToRead
	}
	return io.ReadAll(io.NewSectionReader(z, 0, z.Size()))
}

// hasIndex reports whether input may have an index of one of the versions.
func hasIndex(input []byte, versions ...int) bool {
	return slices.ContainsFunc(versions, func(version int) bool {
		return bytes.Contains(input, InVersion(version, HeaderOf(reference.KindIndex)))
	})
}

// errOpaque is no verdict of the product's.
var errOpaque = errors.New("a compact content has no header to describe")

// describeAll reads every header of input, and decodes nothing. Unless the input is known to
// be valid, it stops with errOpaque at a compact content.
func describeAll(input []byte, valid bool) error {
	atEnd := io.ErrUnexpectedEOF // until there has been a data frame
	for scanner := format.NewScanner(bytes.NewReader(input)); ; {
		item, err := scanner.Next()
		switch {
		case err == io.EOF:
			return atEnd
		case err != nil:
			return err
		case item.Kind == format.FrameEnd:
			atEnd = nil
		case item.Kind == format.Block:
			body, err := scanner.AppendBody(nil)
			if err != nil {
				return err
			}
			if _, err := item.Version.Describe(body[:item.ContentSize], item.Size); err != nil {
				return err
			} else if body[0] == reference.MethodCompact && !valid {
				return errOpaque
			}
		}
	}
}

// foundByDecoding matches the product's faults that no header shows.
var foundByDecoding = regexp.MustCompile(
	`checksum|bit stream|sparse mask|matches do not fit their arrays|before its group|rank is past|count of exceptions|strings do not end|do not match each other`)

// requireAgreement requires that the product gives the reference's verdict and bytes,
// those before a fault included, and returns them.
func requireAgreement(t *testing.T, input []byte, limit int) ([]byte, error) {
	t.Helper()
	return requireAgreementBy(t, sameVerdict, input, limit)
}

func requireAgreementBy(t *testing.T, same func(ofReference, ofProduct error) bool, input []byte, limit int) ([]byte, error) {
	t.Helper()
	want, wantErr := reference.Decode(input, limit, known().ofReference...)
	var gotErr error
	for _, way := range sequential {
		got, err := way.decode(input, int64(limit))
		require.True(t, same(wantErr, err), "%s: %v\nreference: %v\ninput: %x", way.name, err, wantErr, input)
		require.True(t, bytes.Equal(want, got), "%s gives other bytes for %x", way.name, input)
		gotErr = err
	}
	if gotErr == nil || !errors.Is(gotErr, aifv.ErrTooLarge) && verdict(gotErr) != missingDictionary && !foundByDecoding.MatchString(gotErr.Error()) {
		err := describeAll(input, wantErr == nil)
		require.True(t, err == errOpaque || same(wantErr, err), "Describe: %v\nreference: %v\ninput: %x", err, wantErr, input)
	}
	// A ReaderAt checks every checkpoint that it uses, and so may refuse a valid index. It
	// meets the faults of frames before those of contents.
	switch got, err := readAllAt(input, limit); {
	case err == nil:
		// An index spares a ReaderAt the walk over all groups, without which it cannot check their digest.
		onlyDigest := wantErr != nil && hasIndex(input, 4) && strings.Contains(gotErr.Error(), "groups are not those")
		require.True(t, wantErr == nil || onlyDigest, "ReaderAt accepts %x\nreference: %v", input, wantErr)
		require.True(t, bytes.Equal(want, got) || onlyDigest && bytes.HasPrefix(got, want), "ReaderAt gives other bytes for %x", input)
	case wantErr == nil:
		require.True(t, hasIndex(input, 1, 2, 3), "ReaderAt: %v\ninput: %x", err, input)
	}
	return want, wantErr
}

// requireAgreementOnContent is requireAgreement for a frame around any content field. If the
// block can hold it the frame is sound, and a ReaderAt too must give the reference's verdict.
func requireAgreementOnContent(t *testing.T, field []byte, size, version int) error {
	t.Helper()
	input := frameAround(field, size, version)
	_, wantErr := requireAgreement(t, input, outputLimit)
	if wantErr != nil && len(field) >= 2 && len(field) <= size+1 {
		_, err := readAllAt(input, outputLimit)
		require.True(t, sameVerdict(wantErr, err), "ReaderAt: %v\nreference: %v\ninput: %x", err, wantErr, input)
	}
	return wantErr
}

// requireDescribes checks a description of a valid content against the reference: each
// part must start where it says, with that method, and stand for that many bytes.
func requireDescribes(t *testing.T, d format.Description, content []byte) {
	t.Helper()
	require.Len(t, content, d.Packed)
	method := content[0] % 8
	if method == 7 {
		method += content[0] / 8
	}
	require.Equal(t, allMethods[method].name, d.Method.String())
	_, err := reference.ContentField(content, d.Size, 2)
	require.NoError(t, err, "%s of %d bytes in %x", d.Role, d.Size, content)
	for part, content := range partsOfContent(d, content) {
		requireDescribes(t, part, content)
	}
}

// partsOfContent yields each part of a described content with its bytes, from the last.
func partsOfContent(d format.Description, content []byte) iter.Seq2[format.Description, []byte] {
	return func(yield func(format.Description, []byte) bool) {
		end := len(content)
		for _, part := range slices.Backward(d.Parts) {
			if !yield(part, content[end-part.Packed:end]) {
				return
			}
			end -= part.Packed
		}
	}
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
	z, err := newReaderAt(input)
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

// requireSplitsDecode requires that the groups of a valid input, each from its own bytes alone,
// give its data.
func requireSplitsDecode(t *testing.T, input, want []byte) {
	t.Helper()
	var got []byte
	for _, split := range must(must(newReaderAt(input)).Splits(0)) {
		require.EqualValues(t, len(got), split.Position)
		own := bytes.NewReader(input[split.Offset:][:split.Length])
		z, err := aifv.NewSplitReader(own, split, &aifv.ReaderOptions{Dictionaries: known().ofProduct})
		require.NoError(t, err, "%+v of %x", split, input)
		data, err := io.ReadAll(z)
		require.NoError(t, err, "%+v of %x", split, input)
		got = append(got, data...)
	}
	require.True(t, bytes.Equal(want, got), "the splits give other bytes for %x", input)
}
