package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestHoleWriterKeepsEveryByte(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	length := func() int { return random.IntN(1 << random.IntN(18)) }
	s := newSandbox(t, nil)
	for range 100 {
		var data []byte
		for range random.IntN(8) {
			data = append(data, bytes.Repeat([]byte{byte(random.IntN(2))}, length())...)
		}
		require.NoError(t, os.RemoveAll(s.path("out")))
		w := holeWriter{file: s.open("out", os.O_WRONLY|os.O_CREATE)}
		for rest := data; len(rest) > 0; {
			n := min(length(), len(rest))
			written, err := w.Write(rest[:n])
			require.NoError(t, err)
			require.Equal(t, n, written)
			rest = rest[n:]
		}
		require.NoError(t, w.finish())
		require.NoError(t, w.file.Close())
		s.holds(files{"out": string(data)})
	}
}
