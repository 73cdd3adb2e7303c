package datagen

// Arrays and records of numbers, all little-endian.

import (
	"math"
	"math/bits"
	"slices"
)

// Walks interleaves random walks of integers of size bytes, one for each channel,
// in steps whose standard deviation is step.
func (s Source) Walks(n, size, channels int, step float64) []byte {
	at := make([]float64, channels)
	return generate(n, func(data []byte) []byte {
		for c := range at {
			at[c] = float64(at[c]*0.9999) + s.normal(step)
			data = appendNumber(data, uint64(int64(at[c])), size)
		}
		return data
	})
}

// Walk returns one random walk in steps of less than stride. Each position is
// stored as the low size bytes of element(position).
func (s Source) Walk(n, size, stride int, element func(position int) uint64) []byte {
	position := 0
	return generate(n, func(data []byte) []byte {
		data = appendNumber(data, element(position), size)
		position += s.Below(stride)
		position -= s.Below(stride)
		return data
	})
}

// Floats returns a random walk of float32 values.
func (s Source) Floats(n int) []byte {
	// The bits of x/1024, rounded towards zero.
	return s.Walk(n, 4, 3000, func(x int) uint64 {
		if x == 0 {
			return 0
		}
		magnitude, sign := uint64(max(x, -x)), uint64(x)>>63
		exponent := bits.Len64(magnitude) - 1
		return sign<<31 | uint64(127+exponent-10)<<23 | magnitude<<23>>exponent%(1<<23)
	})
}

// Pixels returns 8-bit red, green and blue values that follow one brightness.
func (s Source) Pixels(n int) []byte {
	return s.Walk(n, 3, 9, func(x int) uint64 {
		return uint64(byte(x+40+s.Below(2))) | uint64(byte(x))<<8 | uint64(byte(x-25+s.Below(3)))<<16
	})
}

// sine returns a function that gives the samples of a sine wave in turn, about
// step radians apart. It uses a recurrence, as math.Sin differs between machines.
func sine(amplitude, step float64) func() float64 {
	sin, cos := 0.0, amplitude
	return func() float64 {
		sin += float64(step * cos)
		cos -= float64(step * sin)
		return sin
	}
}

// Tones interleaves 16-bit sine waves with a little noise, one for each channel.
func (s Source) Tones(n, channels int) []byte {
	waves := make([]func() float64, channels)
	for c := range waves {
		waves[c] = sine(12000, 2/float64(50+17*c))
	}
	return generate(n, func(data []byte) []byte {
		for _, next := range waves {
			data = appendNumber(data, uint64(int64(next()+s.normal(2))), 2)
		}
		return data
	})
}

// Sensor returns 16-bit readings of a damped spring that is shaken at random,
// with a little noise from the sensor.
func (s Source) Sensor(n int) []byte {
	const scale = 256 // steps of position in one step of the reading
	bell := func(spread int) int {
		return s.IntN(spread+1) + s.IntN(spread+1) - s.IntN(spread+1) - s.IntN(spread+1)
	}
	position, speed := 0, 0
	return generate(n, func(data []byte) []byte {
		speed += bell(scale/4) - position/16384 - speed/256
		position += speed
		return appendNumber(data, uint64(position/scale+bell(1)), 2)
	})
}

// Weights returns a neural network's weights: bell-shaped float32 values, cut to
// their top size bytes. Size 2 gives bfloat16.
func (s Source) Weights(n, size int) []byte {
	return generate(n, func(data []byte) []byte {
		// The second term fills the low bits, which normal's 18 would not.
		weight := float32(s.normal(0.02) + s.normal(1e-5))
		return appendNumber(data, uint64(math.Float32bits(weight)>>(32-8*size)), size)
	})
}

// Decimals returns a slow wave with noise, rounded to one decimal and stored as
// float64. There are a few hundred distinct values.
func (s Source) Decimals(n int) []byte {
	next := sine(150, 0.002)
	return generate(n, func(data []byte) []byte {
		return appendNumber(data, math.Float64bits(math.Round(200+next()+s.normal(8))/10), 8)
	})
}

// Image returns rows of width samples of size bytes. A sample is much closer to
// the one above it than to the one on its left.
func (s Source) Image(n, width, size int) []byte {
	row, level := make([]float64, width), 0.0
	for x := range row {
		level += s.normal(float64(8 * size * size))
		row[x] = level
	}
	return generate(n, func(data []byte) []byte {
		for x := range row {
			row[x] += s.normal(float64(size))
			data = appendNumber(data, uint64(int64(row[x])), size)
		}
		return data
	})
}

// Records returns records of width bytes. The fields are a rising time, three
// coordinates, a reading, a category and a constant, repeated to fill the width.
func (s Source) Records(n, width int) []byte {
	type field struct {
		size  int
		next  func(previous int64) int64
		value int64
	}
	walk := func(step float64) func(int64) int64 {
		return func(previous int64) int64 { return previous + int64(s.normal(step)) }
	}
	kinds := []field{
		{4, func(previous int64) int64 { return previous + 1000 + int64(s.Below(4)) }, 0},
		{4, walk(300), 1 << 26}, {4, walk(300), 1 << 28}, {4, walk(20), 1 << 16},
		{2, func(int64) int64 { return 500 + int64(s.normal(40)) }, 0},
		{1, func(int64) int64 { return int64(s.favorLow(5)) }, 0},
		{1, func(previous int64) int64 { return previous }, 7},
	}
	var fields []field
	for left := width; left > 0; {
		f := kinds[len(fields)%len(kinds)]
		f.size = min(f.size, left)
		fields, left = append(fields, f), left-f.size
	}
	return generate(n, func(data []byte) []byte {
		for i := range fields {
			f := &fields[i]
			f.value = f.next(f.value)
			data = appendNumber(data, uint64(f.value), f.size)
		}
		return data
	})
}

// BigEndian reverses each whole element of size bytes in place, and returns data.
func BigEndian(data []byte, size int) []byte {
	for rest := data; len(rest) >= size; rest = rest[size:] {
		slices.Reverse(rest[:size])
	}
	return data
}
