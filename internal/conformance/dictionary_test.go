package conformance

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// requireAgreementOnDictionary requires that both parsers accept the file, or that both refuse
// it. Whatever its codes are, the encoder must then be able to use it.
func requireAgreementOnDictionary(t *testing.T, file []byte) (*aifv.Dictionary, error) {
	t.Helper()
	want, wantErr := reference.ParseDictionary(file)
	got, err := aifv.ParseDictionary(file)
	if wantErr != nil {
		require.ErrorIs(t, err, aifv.ErrInvalidDictionary, "reference: %v\nfile: %x", wantErr, file)
		return nil, err
	}
	require.NoError(t, err, "file: %x", file)
	require.EqualValues(t, want.ID, got.ID())
	require.Equal(t, file, must(got.MarshalBinary()))

	message := Join(file[max(len(file)-300, 17):], Repeat("a", 20), []byte(" and a message"), counting(256).Data)
	encoded := must(aifv.Encode(nil, message, &aifv.WriterOptions{Dictionary: got}))
	requireDecodesWith(t, encoded, message, want, got)
	return got, nil
}

// requireDecodesWith is for a dictionary that is not among the known ones.
func requireDecodesWith(t *testing.T, input, want []byte, ofReference *reference.Dictionary, ofProduct *aifv.Dictionary) {
	t.Helper()
	got, err := reference.Decode(input, len(want), ofReference)
	require.NoError(t, err, "reference")
	require.True(t, bytes.Equal(want, got), "the reference gives other bytes")
	got, err = aifv.Decode(nil, input, &aifv.ReaderOptions{Dictionaries: []*aifv.Dictionary{ofProduct}})
	require.NoError(t, err)
	require.True(t, bytes.Equal(want, got), "Decode gives other bytes")
}

// anyDictionary draws one with any codes.
func (s source) anyDictionary() Dictionary {
	content := s.Text(1 + s.Below(300))
	recent := FirstDistances
	return DictionaryOf(s.codeChanges(recent.ItemsOf(content, FirstWay)), content)
}

func TestDamagedDictionaries(t *testing.T) {
	seen := map[bool]bool{}
	for seed := range seeds(20) {
		s := newSource(seed)
		d := s.anyDictionary()
		ofProduct, err := requireAgreementOnDictionary(t, d.File)
		require.NoError(t, err)
		g := s.group(d.Start, 3, 200)
		requireDecodesWith(t, FrameAfter(d.Header, g), DataOfGroups(g), must(reference.ParseDictionary(d.File)), ofProduct)
		for range 15 {
			_, err := requireAgreementOnDictionary(t, Identified(Join(d.File[:9], s.damaged(d.File[9:]))))
			seen[err == nil] = true
		}
	}
	require.Len(t, seen, 2, "the damage was always or never refused")
}

// The largest dictionary is too long to keep as a golden file. From the end of a full group,
// its first bytes are almost 20 MiB away.
func TestLargestDictionary(t *testing.T) {
	content := Join(counting(256).Data, make([]byte, aifv.MaxDictionarySize-256))
	d := DictionaryOf(&CodeChanges{}, content)
	g := d.Start.With(fullGroup(128).Pieces...)
	g = g.WithMatches(Piece{}, StoredPiece, FirstWay, Sequence{0, 64, len(g.History)})
	g = g.WithCompact(nil, "", Sequence{0, 64, len(g.History) - 8})
	requireDecodesWith(t, FrameAfter(d.Header, g), DataOfGroups(g), must(reference.ParseDictionary(d.File)), must(aifv.ParseDictionary(d.File)))

	_, err := requireAgreementOnDictionary(t, DictionaryFile([]byte{1, 0}, append(content, 0)))
	require.Error(t, err)
}

// FuzzDictionary compares the parsers on any file, as it is or with its lengths and its
// identifier repaired.
func FuzzDictionary(f *testing.F) {
	for _, file := range goldenFiles(f) {
		if file.isDictionary() {
			f.Add(file.input, false)
		}
	}
	for seed := range seeds(12) {
		f.Add(newSource(seed).anyDictionary().File, true)
	}
	f.Fuzz(func(t *testing.T, file []byte, repair bool) {
		if repair && len(file) > 17 {
			codes := min(int(file[9])+256*int(file[10]), len(file)-17)
			file = DictionaryFile(file[17:][:codes], file[17+codes:])
		}
		requireAgreementOnDictionary(t, file)
	})
}
