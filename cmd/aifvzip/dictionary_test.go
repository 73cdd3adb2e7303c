package main

import (
	"bufio"
	"fmt"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

// events returns short messages that are much alike.
func events(n int) []string {
	random := rand.New(rand.NewPCG(1, 2))
	messages := make([]string, n)
	for i := range messages {
		messages[i] = fmt.Sprintf(`{"event":"page_view","user":%d,"path":"/products/%d","browser":"Mozilla/5.0 (X11; Linux x86_64)"}`,
			random.IntN(1e6), random.IntN(100))
	}
	return messages
}

// A testDictionary is a dictionary with its file and its identifier as printed.
type testDictionary struct {
	*aifv.Dictionary
	file, id string
}

func train(t *testing.T, messages []string, size int) testDictionary {
	var samples [][]byte
	for _, message := range messages {
		samples = append(samples, []byte(message))
	}
	d, err := aifv.TrainDictionary(samples, size)
	require.NoError(t, err)
	file, err := d.MarshalBinary()
	require.NoError(t, err)
	return testDictionary{d, string(file), fmt.Sprintf("%08x", d.ID())}
}

func with(base, more files) files {
	all := maps.Clone(base)
	maps.Copy(all, more)
	return all
}

func TestTrain(t *testing.T) {
	messages := events(40)
	d, lines := train(t, messages, defaultDictionarySize), strings.Join(messages, "\n")
	tree, log := files{"d/empty": ""}, files{"log": lines}
	for i, message := range messages {
		tree[fmt.Sprintf("d/%02d", i)] = message
	}
	older, zipped := with(log, files{"dict": "older"}), with(log, files{"a.aifv": packed})
	runScenarios(t, []scenario{
		{args: "--train -r d -o dict", before: tree, after: with(tree, files{"dict": d.file})},
		{args: "--train --lines -c", stdin: lines, stdout: d.file},
		{args: "--train --lines -c --dict-size 300 log", before: log, stdout: train(t, messages, 300).file},
		{args: "--train --lines -vfo dict log", before: older, after: with(log, files{"dict": d.file}), message: "dict: dictionary " + d.id},
		{args: "--train --lines -o dict log", before: older, status: statusWarning, message: "dict: already exists"},
		{args: "--train --lines -fo ./log log", before: log, status: statusError, message: "log: is both a sample and the output"},
		{args: "--train --lines -o dict log missing", before: log, status: statusError, message: "missing: "},
		{args: "--train --lines -c a.aifv log", before: zipped, stdout: d.file, status: statusWarning, message: "a.aifv: is compressed"},
		{args: "--train -o dict log", before: log, status: statusError, message: "with --lines each line is"},
		{args: "--train --lines -o dict", stdin: "one line\n", status: statusError, message: "too few samples"},
		{args: "--train --lines -o dict", stdin: "\n\r\n", status: statusError, message: "all of them are empty"},
		{args: "--train -o dict a b", before: files{"a": "", "b": ""}, status: statusError, message: "all of them are empty"},
	})
}

func TestLineSamples(t *testing.T) {
	read := func(text string) ([][]byte, error) {
		s := sampleSet{limit: maxSampleMemory}
		err := s.addLines(bufio.NewReader(strings.NewReader(text)))
		return s.all(), err
	}
	for _, text := range []string{"a \nb\xe9\n", "a \r\nb\xe9", "a \rb\xe9\r", "\ufeffa \n \t\n\ufeffb\xe9\r\n\r\n"} {
		samples, err := read(text)
		require.NoError(t, err)
		assert.Equal(t, [][]byte{[]byte("a "), []byte("b\xe9")}, samples, "%q", text)
	}
	for _, text := range []string{"\xff\xfea\x00", "\xfe\xff\x00a", "a\x00\n\x00", "\x00a\x00\n", "\x00\x00\xfe\xff"} {
		_, err := read(text)
		assert.ErrorContains(t, err, "UTF-16", "%q", text)
	}
	samples, err := read(strings.Repeat("x", 3*maxSampleSize) + "\nshort")
	require.NoError(t, err)
	require.Len(t, samples, 2)
	assert.Len(t, samples[0], maxSampleSize)
}

func TestSurplusSamplesAreDroppedEvenly(t *testing.T) {
	const total, room = 100_000, 2000
	s := sampleSet{limit: room * (1 + sampleOverhead)}
	for i := range total {
		s.add([]byte{byte(2*(2*i/total) + i%2)}) // which half it is in, and whether it is odd
	}
	require.LessOrEqual(t, len(s.kept), room)
	var counts [4]int
	for _, sample := range s.all() {
		counts[sample[0]]++
	}
	for _, count := range counts {
		assert.InEpsilon(t, len(s.kept)/4, count, 0.2)
		assert.Greater(t, count, room/10)
	}
}

func TestDictionary(t *testing.T) {
	messages := events(41)
	d, other, message := train(t, messages[1:], 4096), train(t, messages[1:20], 300), messages[0]
	frame := pack(message, &aifv.WriterOptions{Dictionary: d.Dictionary})
	require.Less(t, len(frame), len(pack(message, nil))/2)
	joined := frame + packed + pack(message, &aifv.WriterOptions{Dictionary: other.Dictionary})

	dictionaries := files{"dict": d.file, "other": other.file}
	before, after := with(dictionaries, files{"a": message}), with(dictionaries, files{"a.aifv": frame})
	mixed := with(dictionaries, files{"a.aifv": joined})
	missing := "a.aifv: needs dictionary " + d.id
	runScenarios(t, []scenario{
		{args: "-D dict a", before: before, after: after},
		{args: "-dD dict a.aifv", before: after, after: before},
		{args: "-dc -D other --dictionary dict a.aifv", before: mixed, stdout: message + plain + message},
		{args: "-t -D dict -D other a.aifv", before: mixed},
		{args: "--offset 5 -D dict -D other a.aifv", before: mixed, stdout: message[5:] + plain + message},
		{args: "--offset 5 -D dict", before: dictionaries, stdin: frame, stdout: message[5:]},

		{args: "-d a.aifv", before: after, status: statusError, message: missing + " (give its file with -D)"},
		{args: "-dcf a.aifv", before: after, status: statusError, message: missing},
		{args: "--offset 5 a.aifv", before: after, status: statusError, message: missing},
		{args: "-tD other a.aifv", before: after, status: statusError, message: missing + ", but -D gave only dictionary " + other.id},
		{args: "-dD dict a.aifv", before: mixed, status: statusError, message: "needs dictionary " + other.id},
		{args: "-dc dict", before: dictionaries, status: statusError, message: "dict: is a dictionary"},

		// Losing the dictionary would lose the data.
		{args: "-fD ./dict dict a", before: before, after: after, status: statusWarning, message: "dict: is the dictionary"},
		{args: "-fD dict -o dict a", before: before, status: statusError, message: "dict: is the dictionary"},

		{args: "-l dict", before: dictionaries, stdout: "dict is dictionary " + d.id + "\n"},
		{args: "-l a.aifv", before: after, stdout: listHeader + listRow(len(frame), int64(len(message)), "a (needs dictionary "+d.id+")")},
	})

	s := newSandbox(t, mixed)
	assert.Regexp(t, `frame 2, format \d, dictionary `+other.id+"\n", s.run("-lv", "a.aifv").succeeds().stdout.String())
	assert.JSONEq(t, `[{"name": "dict", "blocks": [], "dictionary": "`+d.id+`"}]`, s.run("-lv", "--json", "dict").succeeds().stdout.String())
	assert.Contains(t, s.run("-l", "--json", "a.aifv").succeeds().stdout.String(),
		fmt.Sprintf(`"dictionaries":[%q,%q]`, min(d.id, other.id), max(d.id, other.id)))
}

func TestPlainFileAsDictionary(t *testing.T) {
	messages := events(10)
	for _, content := range []string{strings.Join(messages[1:], "\n"), "x"} {
		d, err := aifv.NewDictionary([]byte(content))
		require.NoError(t, err)
		before := files{"dict": content, "a": messages[0]}
		after := files{"dict": content, "a.aifv": pack(messages[0], &aifv.WriterOptions{Dictionary: d})}
		runScenarios(t, []scenario{
			{args: "-D dict a", before: before, after: after},
			{args: "-dD dict a.aifv", before: after, after: before},
		})
	}
}

func TestBadDictionary(t *testing.T) {
	file := train(t, events(40), 4096).file
	for data, message := range map[string]string{
		damage(file, len(file)-1):     "damaged",
		file[:len(file)-1]:            "cut",
		"":                            "the file is empty",
		packed:                        "is compressed data",
		damage(file, 1):               "damaged",
		"\x00\x00\x00\x00" + file[4:]: "damaged",
		file[:2]:                      "cut",
		strings.Repeat("x", aifv.MaxDictionarySize+1): "is over the 4M",
		zstdDictionaryMagic + "other":                 "for zstd",
	} {
		s := newSandbox(t, files{"a": plain, "dict": data})
		s.run("-D", "dict", "a").exits(statusError, "aifvzip: dict: ").exits(statusError, message)
		s.holds(files{"a": plain, "dict": data})
	}
	newSandbox(t, source).run("-D", "dict", "a").exits(statusError, "dict: cannot open the dictionary: ")
}
