package block

import (
	"encoding/binary"
	"math/bits"
)

const (
	// A block's sample is long runs, so that it shows how neighbours relate. Their
	// starts and lengths are multiples of every element size.
	sampleRuns  = 12
	runSize     = 7 * commonSize
	commonSize  = 48
	sampleSize  = sampleRuns * runSize
	farthestLag = 12

	// A glance is many short runs, so that it misses no stretch of a part.
	glanceSize = 1024
)

// scatteredStart returns where in its stratum run i starts, given room to move.
// Steps of the golden ratio keep the runs from falling in step with rows or records.
func scatteredStart(i, room int) int {
	return int(uint64(uint32(i+1)*0x9e3779b9) * uint64(room+1) >> 32)
}

// takeSample returns a sample of src, in buffer or src itself.
func takeSample(buffer *[sampleSize]byte, src []byte) []byte {
	if len(src) <= sampleSize {
		return src
	}
	stratum := len(src) / commonSize / sampleRuns
	for i := range sampleRuns {
		start := i*(len(src)/commonSize)/sampleRuns + scatteredStart(i, stratum-runSize/commonSize)
		copy(buffer[i*runSize:][:runSize], src[start*commonSize:])
	}
	return buffer[:]
}

// glance summarizes a small sample of part.
func glance(part []byte) summary {
	if len(part) <= glanceSize {
		return summarize(part)
	}
	const runs = glanceSize / 8
	var sample [glanceSize]byte
	stratum := len(part) / runs
	for i := range runs {
		start := i*len(part)/runs + scatteredStart(i, stratum-8)
		*(*[8]byte)(sample[8*i:]) = [8]byte(part[start:])
	}
	return summarize(sample[:])
}

// A likeness has, for each lag that suggests reads, how many in 1024 of a sample's nibbles equal the
// one that many bytes before. Elements show as a peak at their size.
type likeness [farthestLag + 1]int

func measureLikeness(sample []byte) (l likeness) {
	var unlike [farthestLag + 1]int
	words := len(sample)/8 - 2
	for ; len(sample) >= 24; sample = sample[8:] {
		word := binary.LittleEndian.Uint64(sample[16:])
		unlike[1] += unlikeNibbles(word, sample[16-1:])
		unlike[2] += unlikeNibbles(word, sample[16-2:])
		unlike[3] += unlikeNibbles(word, sample[16-3:])
		unlike[4] += unlikeNibbles(word, sample[16-4:])
		unlike[5] += unlikeNibbles(word, sample[16-5:])
		unlike[6] += unlikeNibbles(word, sample[16-6:])
		unlike[8] += unlikeNibbles(word, sample[16-8:])
		unlike[12] += unlikeNibbles(word, sample[16-12:])
	}
	for lag, n := range unlike {
		l[lag] = 1024 - n*64/words
	}
	return l
}

func unlikeNibbles(word uint64, earlier []byte) int {
	const low3 = 0x7777777777777777
	x := word ^ binary.LittleEndian.Uint64(earlier)
	return bits.OnesCount64((x&low3 + low3 | x) &^ low3)
}

// suggests reports whether a period is worth a closer look. It is if bytes that far
// apart are more alike than a shorter period would explain.
func (l *likeness) suggests(period, sampled int) bool {
	// Three standard deviations or so of a difference, for nibbles that are 1/4 alike.
	margin := 14
	for n := sampled; n < sampleSize/2; n *= 2 {
		margin += margin * 2 / 5
	}
	switch period {
	case 1:
		return l[1] > l[5]+margin
	case 2:
		return 2*l[2] > l[1]+l[3]+2*margin
	case 3:
		return 2*l[3] > l[2]+l[4]+2*margin
	case 4:
		return l[4] > max(l[2], l[3])+margin
	case 6:
		return l[6] > max(l[2], l[3], l[5])+margin
	case 8:
		return l[8] > l[4]+margin
	}
	return l[12] > max(l[4], l[6])+margin
}
