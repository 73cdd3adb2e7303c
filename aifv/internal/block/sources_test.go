package block

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"strings"
)

// Seeded stand-ins for the kinds of data that the filters are for.

// generate calls next until it has made n bytes.
func generate(n int, next func(r *rand.Rand, data []byte) []byte) []byte {
	r := rand.New(rand.NewPCG(7, uint64(n)))
	var data []byte
	for len(data) < n {
		data = next(r, data)
	}
	return data[:n]
}

func appendNumber(data []byte, v int64, size int) []byte {
	return binary.LittleEndian.AppendUint64(data, uint64(v))[:len(data)+size]
}

// walks interleaves random walks of integers, each in steps of about the given size.
func walks(n, size, channels int, step float64) []byte {
	at := make([]float64, channels)
	return generate(n, func(r *rand.Rand, data []byte) []byte {
		for c := range at {
			at[c] = at[c]*0.9999 + r.NormFloat64()*step
			data = appendNumber(data, int64(at[c]), size)
		}
		return data
	})
}

// tones interleaves 16-bit sine waves with a little noise.
func tones(n, channels int) []byte {
	return generate(n, func(r *rand.Rand, data []byte) []byte {
		for c := range channels {
			angle := float64(len(data)) / float64(channels*(50+17*c))
			data = appendNumber(data, int64(12000*math.Sin(angle)+2*r.NormFloat64()), 2)
		}
		return data
	})
}

// weights returns normal floats, cut down to their top size bytes.
func weights(n, size int) []byte {
	return generate(n, func(r *rand.Rand, data []byte) []byte {
		return appendNumber(data, int64(math.Float32bits(float32(r.NormFloat64()/50))>>(32-8*size)), size)
	})
}

// photo returns pixels whose channels change mostly together.
func photo(n int) []byte {
	pixel := [3]byte{200, 120, 30}
	return generate(n, func(r *rand.Rand, data []byte) []byte {
		light := r.NormFloat64() * 5
		for c := range pixel {
			pixel[c] += byte(int(math.Round(light + r.NormFloat64()*float64(c%2^1))))
		}
		return append(data, pixel[:]...)
	})
}

// scores returns a few values, of which one has the given share.
func scores(n int, share float64) []byte {
	return generate(n, func(r *rand.Rand, data []byte) []byte {
		if r.Float64() < share {
			return append(data, 'F')
		}
		return append(data, ":::,,#"[r.IntN(6)])
	})
}

func prose(n int) []byte {
	words := strings.Fields(`the of and a to in is was that for with as their which because between
		compression everything quickly, jumped. Alphabet zebra probability information question 1948`)
	return generate(n, func(r *rand.Rand, data []byte) []byte {
		return append(append(data, words[r.IntN(len(words))]...), ' ')
	})
}

func noise(n int) []byte {
	return generate(n, func(r *rand.Rand, data []byte) []byte { return append(data, byte(r.Uint32())) })
}

func everyKind(n int) map[string][]byte {
	return map[string][]byte{
		"gray": walks(n, 1, 1, 3), "audio": walks(n, 2, 1, 90), "tone": tones(n, 1), "stereo": tones(n, 2),
		"24-bit": walks(n, 3, 2, 3000), "counters": walks(n, 8, 1, 1000), "points": walks(n, 4, 3, 5000),
		"bf16": weights(n, 2), "fp32": weights(n, 4), "photo": photo(n),
		"scores": scores(n, 0.95), "prose": prose(n), "noise": noise(n), "zeros": make([]byte, n),
	}
}
