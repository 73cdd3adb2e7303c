package main

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
)

const (
	// maxSampleSize is how much of a sample is used. A dictionary helps only the
	// start of a long message.
	maxSampleSize = 128 << 10
	// maxSampleMemory bounds the memory and the time that training takes.
	maxSampleMemory = 64 << 20
	// sampleOverhead is about what a sample takes beyond its bytes.
	sampleOverhead = 64
)

// A sampleSet collects the samples for --train. Whenever they outgrow its limit, it
// drops a random half of them and takes half as many from then on, so what it keeps is
// spread over the whole input. The generator has a fixed seed, so the choice is always
// the same.
type sampleSet struct {
	limit  int
	kept   []sample
	memory int
	seen   int64 // samples that were not empty
	halved int   // how often half of the samples were dropped
	random rand.PCG
}

type sample struct {
	data []byte
	// halvings is how many the sample survives.
	halvings int
}

// add takes a copy of data, unless it is empty.
func (s *sampleSet) add(data []byte) {
	if len(data) == 0 {
		return
	}
	s.seen++
	if halvings := bits.TrailingZeros64(s.random.Uint64()); halvings >= s.halved {
		s.kept = append(s.kept, sample{bytes.Clone(data), halvings})
		s.memory += len(data) + sampleOverhead
	}
	for s.memory > s.limit {
		s.halved++
		s.kept = slices.DeleteFunc(s.kept, func(old sample) bool { return old.halvings < s.halved })
		s.memory = 0
		for _, kept := range s.kept {
			s.memory += len(kept.data) + sampleOverhead
		}
	}
}

func (s *sampleSet) all() [][]byte {
	all := make([][]byte, len(s.kept))
	for i, kept := range s.kept {
		all[i] = kept.data
	}
	return all
}

// addWhole adds the start of r as one sample.
func (s *sampleSet) addWhole(r io.Reader) error {
	data, err := io.ReadAll(io.LimitReader(r, maxSampleSize))
	s.add(data)
	return err
}

// addLines adds each line of r that is not blank, without its ending or a byte-order
// mark. A line may end with LF, CR LF or CR.
func (s *sampleSet) addLines(r *bufio.Reader) error {
	const utf8Mark = "\ufeff"
	if head, _ := r.Peek(4); isWideText(head) {
		return errors.New("is UTF-16 or UTF-32 text, which --lines cannot split (convert it to UTF-8)")
	}
	var line []byte
	for {
		b, err := r.ReadByte()
		switch {
		case err != nil, b == '\n', b == '\r':
			// Files that were joined have a mark at the start of each.
			if text := bytes.TrimPrefix(line, []byte(utf8Mark)); len(bytes.TrimSpace(text)) > 0 {
				s.add(text)
			}
			line = line[:0]
		case len(line) < maxSampleSize:
			line = append(line, b)
		}
		if err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// isWideText reports whether a text's first four bytes are a byte-order mark of
// UTF-16 or UTF-32, or have the zeros that ASCII has in those encodings.
func isWideText(head []byte) bool {
	if len(head) < 4 || string(head) == "\x00\x00\x00\x00" {
		return false
	}
	mark := string(head[:2])
	return mark == "\xff\xfe" || mark == "\xfe\xff" || mark == "\x00\x00" || head[0]|head[2] == 0 || head[1]|head[3] == 0
}
