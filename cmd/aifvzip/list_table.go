package main

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aifvzip/aifvzip/format"
)

// A tableLister prints gzip's four columns, and with -v a table of frames and
// blocks ahead of each file's row.
type tableLister struct {
	w         *bufio.Writer
	verbosity verbosity
	inTable   bool // the latest file has a table of blocks
	blocks    int  // rows so far in that table
	files     int
	total     sizes
}

func (l *tableLister) begin(string) {
	if l.verbosity == verbose && (l.files > 0 || l.inTable) {
		fmt.Fprintln(l.w)
	}
	l.inTable, l.blocks = false, 0
}

func (l *tableLister) frame(index int64, version format.Version) {
	if !l.inTable {
		fmt.Fprintf(l.w, "%6s %12s %8s %10s %9s  %-46s %s\n", "block", "offset", "size", "compressed", "bits/byte", "filter", "m")
		l.inTable = true
	}
	fmt.Fprintf(l.w, "frame %d, format %d\n", index, version)
}

func (l *tableLister) block(b block) {
	fmt.Fprintf(l.w, "%6d %12d %8d %10d %9.3f  %-46s %s\n",
		l.blocks, b.offset, b.Uncompressed, b.Compressed, b.bitsPerByte(), filterColumn(b.content), treesColumn(b.content))
	l.blocks++
}

func (l *tableLister) end(s summary, err error) {
	if err != nil {
		return
	}
	if l.inTable {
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

// maxListedParts keeps the row of a filter with hundreds of parts readable.
const maxListedParts = 16

// treesColumn gives the m of each part in order, and a dash for one not coded.
func treesColumn(d format.Description) string {
	var trees []string
	walkContents(d, func(part format.Description) {
		if part.Trees > 0 {
			trees = append(trees, strconv.Itoa(part.Trees))
		} else if !part.Method.IsFilter() {
			trees = append(trees, "-")
		}
	})
	if len(trees) > maxListedParts {
		return fmt.Sprintf("%s,... (%d parts)", strings.Join(trees[:maxListedParts], ","), len(trees))
	}
	return strings.Join(trees, ",")
}

// filterColumn gives the outermost filter with its parameters, and then the
// names of the other kinds of filter within it.
func filterColumn(d format.Description) string {
	switch {
	case d.Trees > 0:
		return "none"
	case !d.Method.IsFilter():
		return "none (" + d.Method.String() + ")"
	}
	text := d.Method.String() + parametersText(d.Parameters)
	named := []format.Method{d.Method}
	walkContents(d, func(part format.Description) {
		if part.Method.IsFilter() && !slices.Contains(named, part.Method) {
			named = append(named, part.Method)
			text += " + " + part.Method.String()
		}
	})
	return text
}

// parametersText abbreviates parameters, as in " 2 delta (3 channels)". The
// element size and words stand alone. Other numbers follow in parentheses, with
// their names. The word "none" and counts under 2 say nothing, and are left out.
func parametersText(parameters []format.Parameter) string {
	var text string
	var numbers []string
	for _, p := range parameters {
		name, number := strings.ReplaceAll(p.Name, "_", " "), strconv.Itoa(p.Number)
		switch {
		case p.Name == "element_size":
			text += " " + number
		case p.Word == "none", p.Word == "" && p.Number < 2:
		case p.Word != "":
			text += " " + p.Word
		case strings.HasSuffix(name, "s"):
			numbers = append(numbers, number+" "+name)
		default:
			numbers = append(numbers, name+" "+number)
		}
	}
	if len(numbers) > 0 {
		text += " (" + strings.Join(numbers, ", ") + ")"
	}
	return text
}

// walkContents visits d and then, in order, every content within it.
func walkContents(d format.Description, visit func(format.Description)) {
	visit(d)
	for _, part := range d.Parts {
		walkContents(part, visit)
	}
}
