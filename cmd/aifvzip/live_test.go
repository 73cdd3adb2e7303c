package main

import (
	"bytes"
	"io"
	"os"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

// readable returns the data that can be had from a frame that is still being written.
func readable(frame []byte) string {
	z, err := aifv.NewReader(bytes.NewReader(frame))
	if err != nil {
		return ""
	}
	data, _ := io.ReadAll(z)
	return string(data)
}

// A flushLog records how much data was readable at each time at which that grew.
type flushLog struct {
	frame []byte
	start time.Time
	sizes map[time.Duration]int
}

func (l *flushLog) Write(p []byte) (int, error) {
	l.frame = append(l.frame, p...)
	if size := len(readable(l.frame)); size > 0 {
		l.sizes[time.Since(l.start)] = size
	}
	return len(p), nil
}

func TestTrickleIsFlushedWhenItsOldestByteHasWaited(t *testing.T) {
	for timeout, want := range map[time.Duration]map[time.Duration]int{
		0:           {},
		time.Second: {time.Second: 4, 2200 * time.Millisecond: 6},
	} {
		synctest.Test(t, func(t *testing.T) {
			reader, writer := io.Pipe()
			go func() {
				for range 6 {
					writer.Write([]byte("x"))
					time.Sleep(300 * time.Millisecond)
				}
				time.Sleep(time.Minute)
				writer.Close()
			}()
			log := &flushLog{start: time.Now(), sizes: map[time.Duration]int{}}
			require.NoError(t, copyLive(aifv.NewWriter(log), startReadAhead(reader, 100), make([]byte, 100), timeout))
			assert.Equal(t, want, log.sizes)
		})
	}
}

func TestQuietPipe(t *testing.T) {
	t.Parallel()
	const window = 64 << 10
	data := skewed(11*window + 100)
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{"-T16", "--window=64K"}, data[:11*window]},
		{[]string{"-T1", "--flush-timeout", "10"}, data},
		{[]string{"-T4", "--flush-timeout=10ms", "--window=64K", "--rsyncable"}, data},
	} {
		s := newSandbox(t, nil)
		p := s.prepare(c.args...)
		p.Stdout = s.open("out", os.O_WRONLY|os.O_CREATE)
		stdin := p.startOnPipe()
		io.WriteString(stdin, data)
		require.Eventually(t, func() bool {
			frame, _ := os.ReadFile(s.path("out"))
			return readable(frame) == c.want
		}, testTimeout, 10*time.Millisecond, c.args)
		stdin.Close()
		p.wait().succeeds()
		s.run("-dc", "out").succeeds().prints(data)
	}
}

func TestFlushTimeout(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"1s": time.Second, "500ms": time.Second / 2, "250": time.Second / 4, " 1.5s": 3 * time.Second / 2, "2m": 2 * time.Minute, "0": 0,
	} {
		o, err := parseArgs([]string{"--flush-timeout", text})
		require.NoError(t, err)
		assert.Equal(t, want, o.flushTimeout, text)
	}
	for _, text := range []string{"", "-1s", "-1", "0.5", "1,5s", "soon", "99999999999999"} {
		_, err := parseArgs([]string{"--flush-timeout", text})
		assert.ErrorContains(t, err, "--flush-timeout takes a time", text)
	}
	runScenarios(t, []scenario{
		{args: "--flush-timeout 1 a", before: source, after: compressed},
		{args: "--flush-timeout 1 -do a", stdin: packed, after: source},
		{args: "--flush-timeout 1 -o out", stdin: plain, status: statusError, message: "out: would get its name only when the input ends"},
	})
}
