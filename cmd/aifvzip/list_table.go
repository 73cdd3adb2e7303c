package main

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aifvzip/aifvzip/format"
)

// A tableLister prints gzip's four columns, and with -v a table of blocks
// ahead of each file's row.
type tableLister struct {
	w         *bufio.Writer
	verbosity verbosity
	blocks    int // rows so far of the current file's table
	files     int
	total     sizes
}

func (l *tableLister) begin(string) {
	if l.verbosity == verbose && (l.files > 0 || l.blocks > 0) {
		fmt.Fprintln(l.w)
	}
	l.blocks = 0
}

func (l *tableLister) block(b block) {
	if l.blocks == 0 {
		fmt.Fprintf(l.w, "%6s %12s %8s %10s %9s  %-30s %s\n", "block", "offset", "size", "compressed", "bits/byte", "filter", "m")
	}
	fmt.Fprintf(l.w, "%6d %12d %8d %10d %9.3f  %-30s %s\n",
		l.blocks, b.offset, b.Uncompressed, b.Compressed, b.bitsPerByte(), filterColumn(b.content), treesColumn(b.content))
	l.blocks++
}

func (l *tableLister) end(s summary, err error) {
	if err != nil {
		return
	}
	if l.blocks > 0 {
		fmt.Fprintln(l.w)
	}
	if l.verbosity == verbose || l.verbosity == normal && l.files == 0 {
		fmt.Fprintf(l.w, "%19s %19s  ratio uncompressed_name\n", "compressed", "uncompressed")
	}
	l.row(s.sizes, printable(s.UncompressedName))
	l.files++
	l.total.Compressed += s.Compressed
	l.total.Uncompressed += s.Uncompressed
}

func (l *tableLister) finish() {
	if l.files > 1 && l.verbosity != quiet {
		l.row(l.total, "(totals)")
	}
}

func (l *tableLister) row(s sizes, name string) {
	fmt.Fprintf(l.w, "%19d %19d %5.1f%% %s\n", s.Compressed, s.Uncompressed, s.percentSaved(), name)
}

// treesColumn gives the m of each part in order, and a dash for one not coded.
func treesColumn(d format.Description) string {
	if d.Method == format.Coded {
		return strconv.Itoa(d.Trees)
	}
	if len(d.Parts) == 0 {
		return "-"
	}
	var parts []string
	for _, part := range d.Parts {
		parts = append(parts, treesColumn(part))
	}
	return strings.Join(parts, ",")
}

// filterColumn names the outermost filter, and the other kind if it lies within.
func filterColumn(d format.Description) string {
	switch d.Method {
	case format.Coded:
		return "none"
	case format.Stored, format.Run:
		return "none (" + d.Method.String() + ")"
	}
	name := d.Method.String()
	if d.Method == format.Planes {
		name += " " + strconv.Itoa(d.Layout.ElementSize)
		if d.Layout.Step != format.NoStep {
			name += " " + d.Layout.Step.String()
		}
		if d.Layout.Skip > 0 {
			name += fmt.Sprintf(" (%d channels)", d.Layout.Skip+1)
		}
	}
	for _, inner := range []format.Method{format.Planes, format.Sparse} {
		if inner != d.Method && uses(d, inner) {
			name += " + " + inner.String()
		}
	}
	return name
}

func uses(d format.Description, method format.Method) bool {
	return d.Method == method || slices.ContainsFunc(d.Parts, func(part format.Description) bool { return uses(part, method) })
}
