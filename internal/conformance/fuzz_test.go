package conformance

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	. "github.com/aifvzip/aifvzip/internal/forge"

	"github.com/aifvzip/aifvzip/internal/datagen"
	"github.com/aifvzip/aifvzip/internal/reference"
)

// FuzzDecode compares the decoders on any input, as it is or with its checksums
// repaired.
func FuzzDecode(f *testing.F) {
	for _, example := range specExamples(f) {
		f.Add(example, true)
	}
	for _, file := range goldenFiles(f) {
		if len(file.input) < 1000 && !file.isDictionary() {
			f.Add(file.input, file.valid())
		}
	}
	f.Fuzz(func(t *testing.T, input []byte, repair bool) {
		if repair {
			input = repaired(input)
		}
		requireAgreementBy(t, sameOutcome, input, outputLimit)
	})
}

// FuzzContent compares the decoders on the content of a block of size + 1 bytes, whose
// checksum is right. It reaches the kernels with any code and any streams, and from version 3
// it reaches the state of a group.
func FuzzContent(f *testing.F) {
	for seed := range seeds(60) {
		s, version := newSource(seed), 1+int(seed%2)
		p := s.block(pick(s, 100, 1000, 8000), version)
		f.Add(p.Content, uint16(len(p.Data)-1), uint8(version-1))
	}
	for seed := range seeds(60) {
		s := newSource(seed)
		p := s.nextBlock(prelude(), pick(s, groupMatches, compact, compact), pick(s, 20, 100, 1000, 8000)).Last()
		f.Add(p.Content, uint16(len(p.Data)-1), uint8(2+seed%2))
	}
	for m := 1; m <= 4; m++ { // long enough for the kernels that decode several symbols at a time
		data := newSource(1).Skewed(40000, []byte("abc"), 95+m)
		f.Add(CodedPiece(data, builtCode(data, m), 8).Content, uint16(len(data)-1), uint8(1))
	}
	f.Fuzz(func(t *testing.T, field []byte, size uint16, version uint8) {
		requireAgreementOnContent(t, field, int(size)+1, int(version%newest)+1)
	})
}

// FuzzMethods is FuzzContent for version 2, with no size that is too small for its content.
// The parts of most seeds are stored, so that a change of one byte there is a change of one
// token, rank or length.
func FuzzMethods(f *testing.F) {
	for _, m := range allMethods[reference.MethodPlanes:] {
		for seed := range seeds(16) {
			g := generator{source: newSource(seed), version: 2, filters: 2}
			if seed%4 > 0 {
				g.forParts = &allMethods[reference.MethodStored]
			}
			if p := g.draw(m, 1+g.Below(pick(g.source, 100, 600, 3000))); p.Content != nil {
				f.Add(p.Content, uint16(len(p.Data)-1))
			}
		}
	}
	f.Fuzz(func(t *testing.T, content []byte, size uint16) {
		p := Piece{Content: content, Data: make([]byte, int(size)+1)}
		if !p.Fits() {
			p = Repeated(p)
		}
		requireAgreementOnContent(t, p.Content, len(p.Data), 2)
	})
}

// FuzzFields compares the decoders on a fields content of size + 1 bytes.
// The parts of its seeds are stored, so that a change of one byte is a change of one hole or rank.
func FuzzFields(f *testing.F) {
	for seed := range seeds(40) {
		s := newSource(seed)
		drawn := s.fields(s.Below(pick(s, 10, 300)))
		p := storedFields(drawn)
		f.Add(p.Content[1:], uint16(len(p.Data)-1))
	}
	f.Fuzz(func(t *testing.T, content []byte, size uint16) {
		p := Piece{Content: Join([]byte{reference.MethodFields}, content), Data: make([]byte, int(size)+1)}
		requireAgreementBy(t, sameOutcome, repaired(Frame4Of(LoneBlock(p))), outputLimit)
	})
}

// FuzzNesting has the fuzzer make the choices of the generator of valid groups. One
// changed choice gives another valid group, which one changed byte seldom does.
func FuzzNesting(f *testing.F) {
	for seed := range seeds(16) {
		f.Add(newSource(seed).Noise(64), uint16(seed*500))
	}
	f.Fuzz(func(t *testing.T, choices []byte, size uint16) {
		s := source{datagen.Source{Rand: rand.New(&scripted{choices, newSource(uint64(size))})}}
		g := s.groupOfVersion(newest, GroupOf(), 1+int(size%4), int(size)/4+20)
		requireDecodes(t, Frame4Of(g), DataOfGroups(g))
	})
}

// scripted gives a number for each byte of its script, and then random ones.
type scripted struct {
	script []byte
	rest   source
}

func (s *scripted) Uint64() uint64 {
	x := s.rest.Uint64()
	if len(s.script) > 0 {
		x, s.script = x*(2*uint64(s.script[0])+1)>>8, s.script[1:]
	}
	return x
}

// FuzzIndex gives a sound frame an index with a right checksum. The fuzzer
// writes its whole payload, or only the checkpoints before the last.
func FuzzIndex(f *testing.F) {
	pieces := indexedPieces()
	distances, frameLength := DistancesOf(pieces...), uint64(len(FrameOf(pieces...)))
	endOffset, total, err := reference.LastCheckpoint(Varints(distances...))
	require.NoError(f, err)
	f.Add(IndexPayload(Varints(distances...), frameLength), false)
	for i := range pieces {
		f.Add(Varints(distances[:2*i]...), true)
	}
	f.Fuzz(func(t *testing.T, payload []byte, complete bool) {
		if complete {
			if offset, position, err := reference.LastCheckpoint(payload); err == nil {
				payload = Join(payload, Varints(endOffset-offset, total-position))
			}
			payload = IndexPayload(payload, frameLength)
		}
		requireIndexIsHarmless(t, pieces, payload)
	})
}
