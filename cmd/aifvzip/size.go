package main

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// unitPrefixes lists the size units; each is 1024 times the one before.
const unitPrefixes = "KMGTPE"

var decimalSize = regexp.MustCompile(`^\+?(\d+|\d*\.\d+)\s*(?:([KMGTPE])I?)?B?$`)

// parseSize reads a count of bytes such as 4096, 0x1000, 256K or 1.5MiB. As in
// xz and zstd, K, KB and KiB all mean 1024, in either case. A fraction needs a
// unit, and is rounded down to whole bytes.
func parseSize(text string) (size int64, ok bool) {
	text = strings.ToUpper(strings.TrimSpace(text))
	if digits, isHex := strings.CutPrefix(text, "0X"); isHex {
		n, err := strconv.ParseUint(digits, 16, 63)
		return int64(n), err == nil
	}
	match := decimalSize.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	whole, fraction, _ := strings.Cut(match[1], ".")
	n, _ := new(big.Int).SetString(whole+fraction, 10)
	if unit := match[2]; unit != "" {
		n.Lsh(n, 10*uint(strings.Index(unitPrefixes, unit)+1))
	} else if fraction != "" {
		return 0, false
	}
	for range fraction {
		n.Quo(n, big.NewInt(10))
	}
	return n.Int64(), n.IsInt64()
}

// formatSize rounds a count of bytes for people to read.
func formatSize(size int64) string {
	if size < 1024 {
		return fmt.Sprintf("%d B", size)
	}
	value, unit := float64(size)/1024, 0
	for value >= 1023.95 {
		value /= 1024
		unit++
	}
	return fmt.Sprintf("%.1f %ciB", value, unitPrefixes[unit])
}

// exactSize writes a size as a flag would take it, in the largest unit that divides it.
func exactSize(size int64) string {
	unit := ""
	for i := 0; size != 0 && size%1024 == 0; i++ {
		size, unit = size/1024, unitPrefixes[i:i+1]
	}
	return strconv.FormatInt(size, 10) + unit
}

// sizes holds the two lengths of the same data.
type sizes struct {
	Compressed   int64 `json:"compressed"`
	Uncompressed int64 `json:"uncompressed"`
}

// percentSaved is what gzip calls the ratio.
func (s sizes) percentSaved() float64 {
	if s.Uncompressed == 0 {
		return 0
	}
	return 100 * float64(s.Uncompressed-s.Compressed) / float64(s.Uncompressed)
}

func (s sizes) bitsPerByte() float64 {
	if s.Uncompressed == 0 {
		return 0
	}
	return 8 * float64(s.Compressed) / float64(s.Uncompressed)
}
