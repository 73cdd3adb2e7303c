package main

import (
	"math"
	"slices"
)

// figures are the geometric means of one row over some files. One that was not
// measured is NaN.
type figures struct {
	percent        float64 // the size, of the original's
	encode, decode float64 // MB/s
	// The ratios to the row's rival.
	sizeRatio, encodeRatio, decodeRatio float64
	// ofGzipOrZstd is the ratio to the smaller of the two sizes on each file.
	ofGzipOrZstd float64
}

func figuresOf(r row, files []fileResults) figures {
	percent := func(coders ...string) float64 {
		return geometricMean(files, func(f fileResults) float64 {
			smallest := math.MaxInt
			for _, coder := range coders {
				smallest = min(smallest, f.Results[coder].Size)
			}
			return 100 * float64(smallest) / float64(f.Size)
		})
	}
	timed := filesForSpeed(files)
	speeds := func(coder string) (encode, decode float64) {
		return geometricMean(timed, func(f fileResults) float64 { return f.Results[coder].Encode }),
			geometricMean(timed, func(f fileResults) float64 { return f.Results[coder].Decode })
	}
	f := figures{percent: percent(r.coder)}
	f.sizeRatio, f.ofGzipOrZstd = f.percent/percent(r.rival), f.percent/percent("gzip", "zstd")
	f.encode, f.decode = speeds(r.coder)
	rivalEncode, rivalDecode := speeds(r.rival)
	f.encodeRatio, f.decodeRatio = f.encode/rivalEncode, f.decode/rivalDecode
	return f
}

// filesForSpeed leaves out the files that huff0 shrinks by under 1%, unless that
// is all of them. On those it gives up after counting, and decodes with a copy.
func filesForSpeed(files []fileResults) []fileResults {
	shrunk := slices.DeleteFunc(slices.Clone(files), func(f fileResults) bool {
		return float64(f.Results["huff0"].Size) > 0.99*float64(f.Size)
	})
	if len(shrunk) == 0 {
		return files
	}
	return shrunk
}

// geometricMean is NaN if a value is zero, as those of a coder that did not run are.
func geometricMean(files []fileResults, value func(fileResults) float64) float64 {
	sum := 0.0
	for _, f := range files {
		sum += math.Log(value(f))
	}
	if math.IsInf(sum, 0) {
		return math.NaN()
	}
	return math.Exp(sum / float64(len(files)))
}

// worstRatio returns the coder's largest size on any file, as a multiple of the rival's.
func worstRatio(coder, rival string, files []fileResults) (worst float64) {
	for _, f := range files {
		worst = max(worst, figuresOf(row{coder, rival}, []fileResults{f}).sizeRatio)
	}
	return worst
}
