package conformance

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/aifv/internal/reference"
	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/datagen"
)

// expand returns data, and then a stretch for each three bytes of recipe. Those give its
// kind, its length of up to 64 KiB, and a seed. Besides the kinds of TestSameBytes, a stretch
// may repeat data with a few changes, or be what a random content decodes to. Eight times
// the length, for one seed in 32, reaches the second block.
func expand(data, recipe []byte) []byte {
	const most = 600 << 10
	out := slices.Clone(data)
	for ; len(recipe) >= 3 && len(out) < most; recipe = recipe[3:] {
		k, n, s := int(recipe[0])%(len(kinds)+2), 1+int(recipe[1])*int(recipe[1]), newSource(uint64(recipe[2]))
		if recipe[2]%32 == 31 {
			n *= 8
		}
		switch {
		case k < len(kinds):
			out = append(out, kinds[k].make(s, n)...)
		case k == len(kinds) || len(data) == 0:
			out = append(out, generator{source: s, version: 2, filters: 2}.piece(min(n, 20000)).data...)
		default:
			for end := len(out) + n; len(out) < end; {
				out = append(out, data...)
				out[len(out)-1-s.Below(len(data))] += byte(s.Below(3))
			}
		}
	}
	return out
}

// FuzzRoundTrip writes what a recipe expands to, under options drawn from seed. Each byte
// of script is one call to the Writer.
func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte(nil), []byte(nil), uint64(0), []byte(nil))
	for seed := range seeds(64) {
		s := newSource(seed)
		recipe := join([]byte{byte(seed), byte(s.Below(170)), 0}, s.Noise(3*s.Below(3)))
		f.Add(s.Noise(s.Below(40)), recipe, seed, s.Noise(s.Below(2)*s.Below(12)))
	}
	f.Fuzz(func(t *testing.T, data, recipe []byte, seed uint64, script []byte) {
		data = expand(data, recipe)
		s := newSource(seed)
		var out bytes.Buffer
		options := aifv.WriterOptions{
			Format:      pick(s, 1, 2, 2, 2),
			Level:       s.Below(12) - 2,
			Trees:       s.Below(9),
			BlockSize:   pick(s, 0, 0, 4096, 4096+s.Below(30000)),
			ElementSize: pick(s, 0, 0, pick(s, 1, 2, 3, 4, 8)),
			NoFilters:   s.Below(8) == 0,
			Index:       s.Below(2) == 0,
			Concurrency: s.Below(4),
			NoMatches:   s.Below(4) == 0,
		}
		if options.Format > 1 && s.Below(8) == 0 {
			options.ElementSize = 1 + s.Below(256)
		}
		z, err := aifv.NewWriterOptions(&out, &options)
		require.NoError(t, err)
		rest := data
		for _, call := range script {
			n := min(int(call)*int(call)/4, len(rest))
			switch call % 8 {
			case 0:
				require.NoError(t, z.WriteSkippable(call, rest[:min(n, 50)]))
			case 1, 2:
				require.NoError(t, z.Flush())
				// The frame is open, so only the bytes count.
				flushed, _ := aifv.Decode(nil, out.Bytes(), nil)
				require.True(t, bytes.Equal(data[:len(data)-len(rest)], flushed), "Flush held bytes back")
			case 3:
				rest = rest[must(z.ReadFrom(bytes.NewReader(rest[:n]))):]
			default:
				rest = rest[must(z.Write(rest[:n])):]
			}
		}
		must(z.Write(rest))
		require.NoError(t, z.Close())
		requireDecodes(t, out.Bytes(), data)

		encoded := must(aifv.Encode(nil, data, &options))
		require.True(t, bytes.Equal(data, must(aifv.Decode(nil, encoded, nil))), "Encode")
		require.EqualValues(t, options.Format, encoded[4])
	})
}

// FuzzDecode compares the decoders on any input, as it is or with its checksums
// repaired.
func FuzzDecode(f *testing.F) {
	for _, example := range specExamples(f) {
		f.Add(example, true)
	}
	for _, file := range goldenFiles(f) {
		if len(file.input) < 1000 {
			f.Add(file.input, file.valid())
		}
	}
	f.Fuzz(func(t *testing.T, input []byte, repair bool) {
		if repair {
			input = reference.RepairChecksums(input, outputLimit)
		}
		requireAgreement(t, input, outputLimit)
	})
}

// FuzzContent compares the decoders on the content of a block of size + 1 bytes, whose
// checksum is right. It reaches the kernels with any code and any streams.
func FuzzContent(f *testing.F) {
	for seed := range seeds(60) {
		s, version := newSource(seed), 1+int(seed%2)
		p := s.block(pick(s, 100, 1000, 8000), version)
		f.Add(p.content, uint16(len(p.data)-1), version == 1)
	}
	for m := 1; m <= 4; m++ { // long enough for the kernels that decode several symbols at a time
		data := newSource(1).Skewed(40000, []byte("abc"), 95+m)
		f.Add(codedPiece(data, builtCode(data, m), 8).content, uint16(len(data)-1), false)
	}
	f.Fuzz(func(t *testing.T, field []byte, size uint16, version1 bool) {
		version := 2
		if version1 {
			version = 1
		}
		requireAgreementOnContent(t, field, int(size)+1, version)
	})
}

// FuzzMethods is FuzzContent for version 2, with no size that is too small for its content.
// The parts of most seeds are stored, so that a change of one byte there is a change of one
// token, rank or length.
func FuzzMethods(f *testing.F) {
	for _, m := range allMethods[format.Planes:] {
		for seed := range seeds(16) {
			g := generator{source: newSource(seed), version: 2, filters: 2}
			if seed%4 > 0 {
				g.forParts = &allMethods[format.Stored]
			}
			if p := g.draw(m, 1+g.Below(pick(g.source, 100, 600, 3000))); p.content != nil {
				f.Add(p.content, uint16(len(p.data)-1))
			}
		}
	}
	f.Fuzz(func(t *testing.T, content []byte, size uint16) {
		p := piece{content, make([]byte, int(size)+1)}
		if !p.fits() {
			p = repeated(p)
		}
		requireAgreementOnContent(t, p.content, len(p.data), 2)
	})
}

// FuzzNesting has the fuzzer make the choices of the generator of valid contents. One
// changed choice gives another valid content, which one changed byte seldom does.
func FuzzNesting(f *testing.F) {
	for seed := range seeds(16) {
		f.Add(newSource(seed).Noise(64), uint16(seed*500))
	}
	f.Fuzz(func(t *testing.T, choices []byte, size uint16) {
		s := source{datagen.Source{Rand: rand.New(&scripted{choices, newSource(uint64(size))})}}
		p := s.block(int(size)/2+20, 2)
		requireDecodes(t, inVersion(2, frameOf(p)), p.data)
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
	distances, frameLength := distancesOf(pieces...), uint64(len(frameOf(pieces...)))
	endOffset, total, err := reference.LastCheckpoint(varints(distances...))
	require.NoError(f, err)
	f.Add(indexPayload(varints(distances...), frameLength), false)
	for i := range pieces {
		f.Add(varints(distances[:2*i]...), true)
	}
	f.Fuzz(func(t *testing.T, payload []byte, complete bool) {
		if complete {
			if offset, position, err := reference.LastCheckpoint(payload); err == nil {
				payload = join(payload, varints(endOffset-offset, total-position))
			}
			payload = indexPayload(payload, frameLength)
		}
		requireIndexIsHarmless(t, pieces, payload)
	})
}
