package conformance

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/aifv/internal/reference"
)

// FuzzRoundTrip writes data, followed by size bytes of one of the kinds, under
// options drawn from seed. Each byte of script is one call to the Writer.
func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte(nil), uint64(0), uint16(0), []byte(nil))
	for seed := range uint64(48) {
		s := newSource(seed)
		f.Add(s.Noise(s.Below(20)), seed, uint16(s.Below(1<<16)), s.Noise(s.Below(12)))
	}
	f.Fuzz(func(t *testing.T, data []byte, seed uint64, size uint16, script []byte) {
		s := newSource(seed)
		data = join(data, pick(s, kinds...).make(s, int(size)))
		var out bytes.Buffer
		options := aifv.WriterOptions{
			Format:      1 + s.Below(2),
			Level:       s.Below(12) - 2,
			Trees:       s.Below(9),
			BlockSize:   pick(s, 0, 4096, 4096+s.Below(30000)),
			ElementSize: pick(s, 0, 0, 0, 1, 2, 3, 4, 8),
			NoFilters:   s.Below(4) == 0,
			Index:       s.Below(2) == 0,
			Concurrency: s.Below(4),
			NoMatches:   s.Below(4) == 0,
		}
		if options.Format > 1 && s.Below(4) == 0 {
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

// FuzzContent compares the decoders on the content of a block of size + 1 bytes.
// It reaches the kernels with any code and any streams.
func FuzzContent(f *testing.F) {
	for seed := range uint64(60) {
		s := newSource(seed)
		p := s.block(pick(s, 100, 1000, 8000))
		f.Add(p.content, uint16(len(p.data)-1))
	}
	f.Fuzz(func(t *testing.T, field []byte, size uint16) {
		requireAgreement(t, frameAround(field, int(size)+1), outputLimit)
	})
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
