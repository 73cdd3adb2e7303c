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
	"github.com/aifvzip/aifvzip/internal/content"
	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/model"
)

func main() {
	o := content.Options{Trees: model.MaxTrees}
	flag.IntVar(&o.Level, "level", content.DefaultLevel, "the level, from 1 to 9")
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

func trace(w io.Writer, data []byte, o content.Options, depth int) {
	const row = "%8v %9v %9v %9v  %s\n"
	fmt.Fprintf(w, row, "bytes", "estimate", "least", "real", "plan")
	e := content.Encoder{Framing: &block.Framing, Trace: func(t content.Trial) {
		real := "-"
		if t.Written > 0 {
			real = fmt.Sprint(t.Written / 8)
		}
		if t.Depth <= depth {
			fmt.Fprintf(w, row, t.Length, t.Size/8, t.Least/8, real, strings.Repeat("  ", t.Depth)+describe(&t))
		}
	}}
	for group := range slices.Chunk(data, format.MaxBlockSize) {
		e.Encode(content.Input{Group: group}, o)
	}
}

func describe(t *content.Trial) string {
	switch {
	case t.Method == planes.Info:
		return fmt.Sprintf("planes %+v", planes.LayoutOf(&t.Plan))
	case t.Record != 0:
		return fmt.Sprintf("%s of %d bytes", t.Method.Name, t.Record)
	}
	return t.Method.Name
}
