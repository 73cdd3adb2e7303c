package conformance

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/aifvzip/aifvzip/internal/datagen"
	. "github.com/aifvzip/aifvzip/internal/forge"
)

// A kind makes n bytes of one of the sorts of data that the encoder tells apart.
type kind struct {
	name string
	make func(s source, n int) []byte
}

var kinds = []kind{
	{"skewed", func(s source, n int) []byte { return s.Skewed(n, s.Noise(12), 75) }},
	{"sparse", func(s source, n int) []byte { return s.Skewed(n, s.Noise(5), 99) }},
	{"text", source.Text},
	{"walk16", func(s source, n int) []byte { return s.Walk(n, 2, 30, func(x int) uint64 { return uint64(x) }) }},
	{"floats", source.Floats},
	{"pixels", source.Pixels},
	{"mixed", func(s source, n int) []byte {
		return Join(s.Text(n/4), s.Noise(n/4), make([]byte, n/4), s.Pixels(n-n/4*3))
	}},
	{"log", source.Log},
	{"copies", func(s source, n int) []byte { return s.Repeats(n, 1<<17) }},
	{"record", func(s source, n int) []byte { return s.Records(n, 28) }},
	{"image", func(s source, n int) []byte { return datagen.BigEndian(s.Image(n, 333, 2), 2) }},
	{"tenths", source.Decimals},
	{"csv", source.CSV},
	{"json", source.JSON},
	{"trades", trades},
	{"prices", prices},
	{"palette", palette},
	{"noisy", noisy},
	{"frames", frames},
	{"cells", cells},
}

// prices returns floats with two decimal places, few of them equal, and an occasional NaN.
func prices(s source, n int) []byte {
	return s.Walk(n, 8, 5000, func(cents int) uint64 {
		if cents%97 == 0 {
			return 0x7ff8 << 48
		}
		return math.Float64bits(float64(cents) / 100)
	})
}

// palette returns 4-byte numbers, of which there are 300 unrelated ones.
func palette(s source, n int) []byte {
	table, data := s.Noise(4*300), make([]byte, 0, n+4)
	for len(data) < n {
		data = append(data, table[4*s.Below(1+s.Below(300)):][:4]...)
	}
	return data[:n]
}

// noisy returns independent 16-bit numbers around 32768.
func noisy(s source, n int) []byte {
	data := make([]byte, 0, n+2)
	for len(data) < n {
		data = append(data, LE(uint64(32768+s.Below(60)-s.Below(60)), 2)...)
	}
	return data[:n]
}

// frames returns 4-byte numbers whose low halves are noise, and whose high halves repeat.
func frames(s source, n int) []byte {
	data, high := s.Noise(n), s.Noise(2*1500)
	for i := 0; i+4 <= n; i += 4 {
		copy(data[i+2:i+4], high[i/2%len(high):])
	}
	return data
}

// cells returns the records of a spreadsheet. Their lengths go in a cycle, so that the
// sequences of their matches repeat in turn.
func cells(s source, n int) []byte {
	var data []byte
	fields := [][]byte{s.Noise(9), s.Noise(14), s.Noise(6), s.Noise(11), s.Noise(8)}
	for row := 0; len(data) < n; row++ {
		for _, field := range fields {
			data = append(append(data, field...), byte(s.Below(256)))
		}
		if s.Below(50) == 0 {
			fields[row%len(fields)] = s.Noise(6 + s.Below(9))
		}
	}
	return data[:n]
}

// trades returns a table with each thing that a column of fields can use: a clock, a number that
// stays near another, a repeat of another column, padding, signs, decimals and rare exceptions.
func trades(s source, n int) []byte {
	var (
		data  []byte
		price int
	)
	now := time.Unix(1_700_000_000, 0).UTC()
	for len(data) < n {
		now, price = now.Add(time.Duration(s.Below(3000))*time.Millisecond), price+s.Below(41)-20
		start, account := s.Below(1<<30), fmt.Sprintf("%08x", uint32(s.Below(300))*2654435761)
		change := strconv.FormatFloat(float64(price)/100, 'f', -1, 64)
		if s.Below(200) == 0 {
			change = pick(s, "", "NaN", "-0", "007", "+1", "1e9", "1.", "99999999999999999999", "\x00\xff")
		}
		data = fmt.Appendf(data, "%s\t%d\t%d\t%s\t%5d\t%s\t%s\t%s\r\n", now.Format("2006-01-02 15:04:05.000"),
			start, start+s.Below(100), account, s.Below(1+s.Below(20000)), change, pick(s, "buy", "buy", "sell", `"buy, then sell"`), account)
	}
	return data[:n]
}
