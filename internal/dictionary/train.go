package dictionary

import (
	"errors"
	"fmt"
	"slices"

	"github.com/aifvzip/aifvzip/internal/lz"
	"github.com/aifvzip/aifvzip/internal/method/compact"
)

const (
	// One in every heldOutShare samples is held out of the trial dictionaries. A dictionary
	// flatters the samples that it was cut from, so only the others show what it is worth and
	// which codes suit it.
	heldOutShare = 4
	// With minSamples, two samples are held out.
	minSamples = 2 * heldOutShare
	// It is enough to hold out about maxTrialBytes in all. They come from the first maxTrialSample
	// bytes of the samples, where a dictionary matters most.
	maxTrialBytes, maxTrialSample = 1 << 20, 16 << 10
)

// segmentSizes are tried in turn. Short segments waste less room on rare strings, and long ones
// give longer matches.
var segmentSizes = [...]int{64, 256, 1024}

// Train returns a dictionary of at most size bytes for messages like the samples.
func Train(samples [][]byte, size int) (*Dictionary, error) {
	if err := checkSize(size); err != nil {
		return nil, err
	}
	given := len(samples)
	samples = slices.DeleteFunc(slices.Clone(samples), func(s []byte) bool { return len(s) == 0 })
	switch {
	case given > 0 && len(samples) == 0:
		return nil, errors.New("aifv: cannot train a dictionary: every sample is empty")
	case len(samples) < minSamples:
		return nil, fmt.Errorf("aifv: cannot train a dictionary: too few samples: want at least %d that are not empty, and have %d", minSamples, len(samples))
	}

	kept, heldOut := holdOut(samples)
	var best struct {
		segmentSize int
		codes       []byte
		bits        int64
	}
	var s selector
	for i, segmentSize := range segmentSizes {
		codes, bits := trainCodes(s.content(kept, size, segmentSize), heldOut)
		if i == 0 || bits < best.bits {
			best.segmentSize, best.codes, best.bits = segmentSize, codes, bits
		}
	}
	content := s.content(samples, size, best.segmentSize)
	if len(content) == 0 {
		return nil, fmt.Errorf("aifv: cannot train a dictionary: no two samples share a string of %d bytes", gramSize)
	}
	return assemble(content, best.codes)
}

// holdOut divides the samples. Those held out are spread over them all by a hash of their number,
// since every fourth one might be of one sort.
func holdOut(samples [][]byte) (kept, heldOut [][]byte) {
	var total int64
	for _, sample := range samples {
		total += int64(min(len(sample), maxTrialSample))
	}
	share := int(max(total/maxTrialBytes, heldOutShare))
	for i, run := range slices.Collect(slices.Chunk(samples, share)) {
		const multiplier = 0x9e3779b1 // about 2^32 over the golden ratio, which scatters consecutive numbers
		pick := int(uint32(i)*multiplier>>16) % len(run)
		heldOut = append(heldOut, run[pick][:min(len(run[pick]), maxTrialSample)])
		kept = append(append(kept, run[:pick]...), run[pick+1:]...)
	}
	return kept, heldOut
}

// trainCodes returns the codes for samples that follow content, and the bits that the samples then take.
func trainCodes(content []byte, samples [][]byte) (codes []byte, bits int64) {
	var (
		index   = lz.NewDictionaryIndex(content)
		parser  lz.DictionaryParser
		matches []lz.Match
		arrays  lz.Arrays
		trainer compact.Trainer
	)
	for _, sample := range samples {
		parser.Reset(index, len(sample))
		matches, _ = parser.Parse(matches[:0], sample, 0, lz.FirstRecent)
		lz.Pack(&arrays, sample, 0, matches, lz.FirstRecent)
		trainer.Add(compact.NewBlock(&arrays, 0, len(sample), matches))
	}
	return trainer.Codes()
}
