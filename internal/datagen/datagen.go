// Package datagen makes seeded data of the kinds that people compress, for tests
// and benchmarks.
//
// A seed gives the same bytes on every machine. The generators use integers, or
// floating point with each product converted before it is added, which keeps the
// compiler from fusing the two. Each returns exactly the n bytes asked for, so the
// last element or line may be cut short.
package datagen

import (
	"encoding/binary"
	"math/rand/v2"
)

// A Source generates data from a sequence of random numbers.
type Source struct{ *rand.Rand }

// New returns the Source for a seed.
func New(seed uint64) Source { return Source{rand.New(rand.NewPCG(seed, 0xA1F5))} }

// Below returns a number from 0 to n-1.
func (s Source) Below(n int) int { return int(s.Uint64() >> 1 % uint64(n)) }

// Pick returns one of the choices.
func Pick[T any](s Source, choices ...T) T { return choices[s.Below(len(choices))] }

// normal returns a bell-shaped number with mean 0 and standard deviation sigma:
// the sum of four uniform ones.
func (s Source) normal(sigma float64) float64 {
	const mean, deviation = 4 * 32767.5, 37837
	x := s.Uint64()
	sum := x&0xffff + x>>16&0xffff + x>>32&0xffff + x>>48
	return float64((float64(sum) - mean) / deviation * sigma)
}

// favorLow returns a number below n, with the low ones much likelier.
func (s Source) favorLow(n int) int { return s.Below(1 + s.Below(n)) }

// generate calls next, which appends to data, until there are n bytes.
func generate(n int, next func(data []byte) []byte) []byte {
	data := make([]byte, 0, n)
	for len(data) < n {
		data = next(data)
	}
	return data[:n:n]
}

// appendNumber appends the low size bytes of x, little-endian.
func appendNumber(data []byte, x uint64, size int) []byte {
	var field [8]byte
	binary.LittleEndian.PutUint64(field[:], x)
	return append(data, field[:size]...)
}

// EveryKind returns n bytes of each kind of data, by name.
func EveryKind(n int) map[string][]byte {
	s := New(uint64(n))
	return map[string][]byte{
		"zeros": make([]byte, n), "noise": s.Noise(n), "geometric": s.Geometric(n), "scores": s.Scores(n, 95),
		"text": s.Text(n), "log": s.Log(n), "json": s.JSON(n), "csv": s.CSV(n), "repeats": s.Repeats(n, 1<<16),
		"gray": s.Walks(n, 1, 1, 3), "audio": s.Walks(n, 2, 1, 90), "tone": s.Tones(n, 1), "stereo": s.Tones(n, 2),
		"24-bit": s.Walks(n, 3, 2, 3000), "counters": s.Walks(n, 8, 1, 1000), "points": s.Walks(n, 4, 3, 5000),
		"bf16": s.Weights(n, 2), "fp32": s.Weights(n, 4), "decimals": s.Decimals(n), "photo": s.Pixels(n),
		"image": s.Image(n, 333, 2), "records": s.Records(n, 28),
	}
}
