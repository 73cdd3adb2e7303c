// Command trace shows how the encoder chooses. For each block of a file, and each part within
// one, it prints every plan with its estimate, its best case and its real size, in bytes. A
// part's plans come before the plan that made the part.
//
//	go run ./internal/trace [-level N] [-depth N] [-no-matches] FILE
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/block"
	"github.com/aifvzip/aifvzip/model"
)

func main() {
	o := block.Options{Trees: model.MaxTrees, Format: format.Version3}
	flag.IntVar(&o.Level, "level", block.DefaultLevel, "the level, from 1 to 9")
	flag.BoolVar(&o.NoMatches, "no-matches", false, "leave matches out")
	depth := flag.Int("depth", 0, "show the parts within up to this many filters")
	flag.Parse()
	if flag.NArg() != 1 || o.Level < 1 || o.Level > 9 {
		fmt.Fprintln(os.Stderr, "Usage: go run ./internal/trace [flags] FILE")
		flag.PrintDefaults()
		os.Exit(2)
	}
	data, err := os.ReadFile(flag.Arg(0))
	if err != nil {
		fmt.Fprintln(os.Stderr, "trace:", err)
		os.Exit(1)
	}
	trace(os.Stdout, data, o, *depth)
}

func trace(w io.Writer, data []byte, o block.Options, depth int) {
	const row = "%8v %9v %9v %9v  %s\n"
	fmt.Fprintf(w, row, "bytes", "estimate", "least", "real", "plan")
	e := block.Encoder{Trace: func(t block.Trial) {
		real := "-"
		if t.Written > 0 {
			real = fmt.Sprint(t.Written / 8)
		}
		if t.Depth <= depth {
			fmt.Fprintf(w, row, t.Length, t.Size/8, t.Least/8, real, strings.Repeat("  ", t.Depth)+describe(&t))
		}
	}}
	for group := range slices.Chunk(data, format.MaxBlockSize) {
		e.Encode(block.Piece{Group: group}, o)
	}
}

func describe(t *block.Trial) string {
	switch t.Method {
	case format.Planes:
		return fmt.Sprintf("%v %+v", t.Method, t.Layout)
	case format.Columns:
		return fmt.Sprintf("%v of %d bytes", t.Method, t.Columns.RecordSize)
	case format.Values, format.Decimals:
		return fmt.Sprintf("%v %+v", t.Method, t.Numbers)
	}
	return t.Method.String()
}
