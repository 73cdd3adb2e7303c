package datagen

// Data with repeated strings.

import (
	"fmt"
	"time"
)

// vocabulary returns n made-up words with about the letter frequencies of English.
func (s Source) vocabulary(n int) [][]byte {
	words := make([][]byte, n)
	for i := range words {
		words[i] = s.Skewed(1+s.Below(8), []byte("etaoinshrdlcumwfgypbvkjxqz"), 12)
	}
	return words
}

// Text returns sentences of made-up words, which repeat only in short strings.
func (s Source) Text(n int) []byte {
	words := s.vocabulary(300)
	return generate(n, func(data []byte) []byte {
		data = append(data, words[s.favorLow(len(words))]...)
		return append(data, Pick(s, " ", " ", " ", " ", " ", " ", ", ", ".\n")...)
	})
}

// Log returns a server's log: a few kinds of line, with rising times and with
// addresses and identifiers that come back now and then.
func (s Source) Log(n int) []byte {
	words, now := s.vocabulary(200), time.Unix(1_700_000_000, 0).UTC()
	return generate(n, func(data []byte) []byte {
		now = now.Add(time.Duration(s.favorLow(900)) * time.Millisecond)
		data = now.AppendFormat(data, "2006-01-02T15:04:05.000Z ")
		word, client := words[s.favorLow(len(words))], uint32(s.favorLow(400))*2654435761
		switch s.Below(10) {
		case 0:
			return fmt.Appendf(data, "WARN  store: slow query on table %s took %d ms\n", word, 100+s.favorLow(5000))
		case 1, 2:
			return fmt.Appendf(data, "DEBUG cache: evicted key %s:%08x\n", word, client)
		}
		return fmt.Appendf(data, "INFO  http: 10.%d.%d.%d %s /api/v1/%s/%d status=%d bytes=%d\n",
			client>>28, byte(client>>16), byte(client>>8), Pick(s, "GET", "GET", "GET", "POST"),
			word, s.favorLow(2000), Pick(s, 200, 200, 200, 200, 304, 404), s.favorLow(60000))
	})
}

// JSON returns one object to a line, all with the same keys.
func (s Source) JSON(n int) []byte {
	words, id := s.vocabulary(500), 10000
	word := func() []byte { return words[s.favorLow(len(words))] }
	return generate(n, func(data []byte) []byte {
		id += 1 + s.favorLow(5)
		return fmt.Appendf(data, `{"id":%d,"name":"%s %s","active":%t,"position":{"lat":%d.%04d,"lon":-%d.%04d},"tags":["%s"]}`+"\n",
			id, word(), word(), s.Below(5) > 0, 30+s.Below(20), s.Below(10000), 70+s.Below(50), s.Below(10000), word())
	})
}

// CSV returns a table of hourly readings from a few stations.
func (s Source) CSV(n int) []byte {
	stations, row, level := s.vocabulary(8), 0, 0
	return generate(n, func(data []byte) []byte {
		row++
		level += s.Below(7) - 3 - level/64
		data = time.Unix(int64(row/len(stations))*3600, 0).UTC().AppendFormat(data, time.DateTime)
		reading := 600 + level + s.Below(10)
		return fmt.Appendf(data, ",%s,%d.%d,%d,%s\n", stations[row%len(stations)], reading/10, reading%10, s.favorLow(40), Pick(s, "", "", "", "NA", "rain"))
	})
}

// Repeats returns noise mixed with copies of earlier bytes, from 1 to maxDistance
// back and from 1 to 1024 long. Short distances and lengths are the likelier, so
// many copies overlap themselves.
func (s Source) Repeats(n, maxDistance int) []byte {
	return generate(n, func(data []byte) []byte {
		if len(data) == 0 || s.Below(2) == 0 {
			return append(data, s.Noise(1+s.Below(1<<s.Below(7)))...)
		}
		distance := 1 + s.Below(min(len(data), maxDistance, 1<<s.Below(24)))
		for range 1 + s.Below(1<<s.Below(11)) {
			data = append(data, data[len(data)-distance])
		}
		return data
	})
}
