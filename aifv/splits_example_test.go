package aifv_test

import (
	"bytes"
	"fmt"
	"io"
	"sync"

	"github.com/aifvzip/aifvzip/aifv"
)

// A tally is what a worker finds in its Split. Lines cross from one Split to the next, so it
// counts only the whole lines, and returns the bytes before and after those.
type tally struct {
	errors     int
	head, tail []byte // head is empty if the Split has no line feed
}

func countErrors(lines []byte) (n int) {
	for line := range bytes.Lines(lines) {
		if bytes.Contains(line, []byte("ERROR")) {
			n++
		}
	}
	return n
}

// work needs only the Split and its bytes, so it could run on another machine.
func work(s aifv.Split, compressed io.Reader) tally {
	zr, err := aifv.NewSplitReader(compressed, s, nil)
	check(err)
	data, err := io.ReadAll(zr)
	check(err)
	start, end := bytes.IndexByte(data, '\n')+1, bytes.LastIndexByte(data, '\n')+1
	return tally{countErrors(data[start:end]), data[:start], data[end:]}
}

// Count the lines of a log that report an error, with a worker for each Split.
func ExampleReaderAt_Splits() {
	var log []byte
	for i := range 50_000 {
		log = fmt.Appendf(log, "request %d %s\n", i, []string{"ERROR", "ok", "ok", "ok", "ok"}[i%5])
	}
	compressed, err := aifv.Encode(nil, log, &aifv.WriterOptions{BlockSize: 4096, Index: true})
	check(err)
	file := bytes.NewReader(compressed)

	zr, err := aifv.NewReaderAt(file, file.Size())
	check(err)
	splits, err := zr.Splits(file.Size() / 8)
	check(err)

	tallies := make([]tally, len(splits))
	var workers sync.WaitGroup
	for i, s := range splits {
		workers.Go(func() { tallies[i] = work(s, io.NewSectionReader(file, s.Offset, s.Length)) })
	}
	workers.Wait()

	// The driver joins the lines that cross.
	errors, crossing := 0, []byte(nil)
	for _, t := range tallies {
		errors, crossing = errors+t.errors, append(append(crossing, t.head...), t.tail...)
	}
	fmt.Println(errors+countErrors(crossing), "errors in", len(splits), "splits")
	// Output: 10000 errors in 8 splits
}
