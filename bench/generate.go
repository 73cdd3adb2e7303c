package main

import (
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"
)

// The generators do their arithmetic in integers, so that they give the same
// bytes on every machine.

func generatedInputs() []input {
	const size = 1 << 20
	const skewed, numeric = "generated skewed", "generated numeric"
	return []input{
		{"generated/sparse-mask", skewed, sparseMask(size)},
		{"generated/geometric", skewed, geometric(size)},
		{"generated/sensor-int16", numeric, sensorSamples(size)},
		{"generated/weights-float32", numeric, modelWeights(size)},
	}
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

// noise returns a bell-shaped value within ±2×spread.
func noise(r *rand.Rand, spread int) int {
	return r.IntN(spread+1) + r.IntN(spread+1) - r.IntN(spread+1) - r.IntN(spread+1)
}

// sparseMask returns zeros, of which one in 20 is replaced by a label from 1 to 3.
func sparseMask(size int) []byte {
	r := seeded()
	data := make([]byte, size)
	for i := range data {
		if r.IntN(20) == 0 {
			data[i] = byte(1 + r.IntN(3))
		}
	}
	return data
}

// geometric returns bytes of which each value is a quarter as likely as the one before.
func geometric(size int) []byte {
	r := seeded()
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(bits.TrailingZeros64(r.Uint64()) / 2)
	}
	return data
}

// sensorSamples returns little-endian 16-bit readings of a damped spring that
// is shaken at random, with a little noise from the sensor.
func sensorSamples(size int) []byte {
	const scale = 256 // steps of position in one step of the reading
	r := seeded()
	data := make([]byte, 0, size+1)
	for position, speed := 0, 0; len(data) < size; {
		speed += noise(r, scale/4) - position/16384 - speed/256
		position += speed
		data = binary.LittleEndian.AppendUint16(data, uint16(position/scale+noise(r, 1)))
	}
	return data[:size]
}

// modelWeights returns little-endian float32 values, bell-shaped around zero.
func modelWeights(size int) []byte {
	r := seeded()
	data := make([]byte, 0, size+3)
	for len(data) < size {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(float32(noise(r, 1<<28))/(1<<32)))
	}
	return data[:size]
}
