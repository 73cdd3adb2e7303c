package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/aifv"
)

func splitsOf(t *testing.T, archive string) []aifv.Split {
	z, err := aifv.NewReaderAt(strings.NewReader(archive), int64(len(archive)))
	require.NoError(t, err)
	splits, err := z.Splits(0)
	require.NoError(t, err)
	return splits
}

func TestSalvage(t *testing.T) {
	groups := splitsOf(t, smallBlocks)
	second, last := groups[1], groups[len(groups)-1]
	start, middle := int(second.Offset), int(second.Offset+second.Length/2)
	withoutSecond := plain[:second.Position] + plain[second.Position+second.Size:]
	lostSecond := fmt.Sprintf("at offset %d, %d bytes lost after %d bytes of output", second.Offset, second.Size, second.Position)

	for name, c := range map[string]struct {
		archive, data string
		status        int
		message       string
	}{
		"sound":         {smallBlocks, plain, statusOK, ""},
		"padded":        {indexed + padding, plain, statusOK, ""},
		"flipped":       {damage(smallBlocks, middle), withoutSecond, statusError, fmt.Sprint("skipped ", second.Length, " bytes ", lostSecond)},
		"zeroed":        {smallBlocks[:start] + padding[:100] + smallBlocks[start+100:], withoutSecond, statusError, lostSecond},
		"missing":       {smallBlocks[:middle] + smallBlocks[middle+100:], withoutSecond, statusError, lostSecond},
		"inserted":      {smallBlocks[:start] + "junk" + smallBlocks[start:], plain, statusWarning, "skipped 4 bytes"},
		"damaged start": {padding[:100] + smallBlocks[100:], plain[second.Position:], statusError, "at offset 0, "},
		"cut":           {smallBlocks[:last.Offset+100], plain[:last.Position], statusError, "an unknown amount lost"},
		"crash":         {smallBlocks[:middle] + packed, plain[:second.Position] + plain, statusError, "an unknown amount lost"},
		"trailing":      {packed + "junk", plain, statusError, "skipped 4 bytes"},
		"second header": {packed + damage(packed, 0), plain + plain, statusWarning, "bytes of output: invalid header\n"},
		"bad checksum":  {damage(smallBlocks, int(last.Offset+last.Length)-1), plain[:last.Position], statusError, "bytes of output: invalid checksum of a mark\n"},
		"no end":        {smallBlocks[:last.Offset], plain[:last.Position], statusError, fmt.Sprint("input is missing at offset ", last.Offset)},
		"older format":  {damage(format1, 1000), readable([]byte(format1))[4096:], statusError, "4096 bytes lost"},
	} {
		t.Run(name, func(t *testing.T) {
			before := files{"a.aifv": c.archive}
			runScenarios(t, []scenario{
				{args: "-d --salvage a.aifv", before: before, after: with(before, files{"a": c.data}), status: c.status, message: c.message},
				{args: "-fT1 --salvage", stdin: c.archive, stdout: c.data, status: c.status, message: c.message},
				{args: "-tT3 --salvage", stdin: c.archive, status: c.status, message: c.message},
			})
		})
	}
}

func TestSalvageOfNothingWritesNothing(t *testing.T) {
	runScenarios(t, []scenario{
		{args: "-f --salvage a.aifv", before: files{"a.aifv": plain, "a": "older"}, status: statusError, message: "a.aifv: not in aifv format\n"},
	})
	before := files{"a.aifv": damage(packed, 1000), "a": "older"}
	s := newSandbox(t, before)
	p := s.run("-f", "--salvage", "a.aifv")
	assert.Equal(t, statusError, p.ProcessState.ExitCode())
	assert.Contains(t, p.stderr.String(), "a.aifv: nothing could be recovered")
	s.holds(before)
}

func TestSalvageNamesAForeignFormat(t *testing.T) {
	s := newSandbox(t, nil)
	for _, f := range foreignFormats {
		s.pipe(f.magic+plain, "--salvage").exits(statusError, "is in "+f.name+" format")
	}
}

func TestSalvageReportsEachFileOnce(t *testing.T) {
	s := newSandbox(t, files{"a.aifv": packed, "b.aifv": damage(smallBlocks, 100), "c.aifv": packed})
	assert.Regexp(t, `^a.aifv: .* created a\naifvzip: b.aifv: skipped .*\nb.aifv: .* created b, with gaps\nc.aifv: .* created c\n$`,
		s.run("-v", "--synchronous", "--salvage", "a.aifv", "b.aifv", "c.aifv").stderr.String())
	assert.NotContains(t, s.run("-tv", "--salvage", "b.aifv").stderr.String(), "OK")
}

func TestDamageMentionsSalvage(t *testing.T) {
	s := newSandbox(t, nil)
	for _, archive := range []string{damage(packed, 0), damage(packed, 6), damage(packed, 1000), packed[:1000]} {
		s.pipe(archive, "-d").exits(statusError, "--salvage")
	}
	s.pipe(packed+damage(packed, 0), "-t").exits(statusWarning, "--salvage")
	later := packed[:4] + "\x7f" + packed[5:]
	assert.NotContains(t, s.pipe(later, "-d").exits(statusError, "version").stderr.String(), "--salvage")
}
