package main

import "math"

// figures are geometric means over some files: the size in percent of the original, and
// the speeds in MB/s. One that was not measured is NaN.
type figures struct{ size, encode, decode float64 }

func (c *coder) figures(files []fileResults) figures {
	return meanFigures(files, func(fileResults) *coder { return c })
}

// meanFigures takes each file's result from the coder that pick returns for it.
func meanFigures(files []fileResults, pick func(fileResults) *coder) figures {
	var logs figures
	for _, f := range files {
		r := f.Results[pick(f).name]
		logs.size += math.Log(100 * float64(r.Size) / float64(f.Size))
		logs.encode += math.Log(r.Encode)
		logs.decode += math.Log(r.Decode)
	}
	mean := func(sum float64) float64 {
		if math.IsInf(sum, 0) {
			return math.NaN() // a speed was 0
		}
		return math.Exp(sum / float64(len(files)))
	}
	return figures{mean(logs.size), mean(logs.encode), mean(logs.decode)}
}

// memoryFigures are the most KiB that a writer and a reader held on any file. They are NaN
// if they were not measured.
type memoryFigures struct{ writer, reader float64 }

func (c *coder) memoryFigures(files []fileResults) (m memoryFigures) {
	for _, f := range files {
		r := f.Results[c.name]
		m.writer, m.reader = max(m.writer, float64(r.WriterBytes)/1024), max(m.reader, float64(r.ReaderBytes)/1024)
	}
	if m.writer == 0 {
		return memoryFigures{math.NaN(), math.NaN()}
	}
	return m
}
