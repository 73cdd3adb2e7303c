package main

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aifvzip/aifvzip/format"
)

// blockRow lays out the table of blocks. The columns of numbers are wide enough
// for terabytes, and the one whose width has no bound comes last.
const blockRow = "%8s%1s %13s %8s %10s %9s  %-*s  %s\n"

// treesWidth is the width of the column of trees.
const treesWidth = len("1-8 (256 parts)")

// compactMethod is the one method whose codes belong to the group and not to the block.
const compactMethod = "compact"

// columnRole is the role of a part that holds one column of a table. Columns differ
// much and mean something to the user, so each part of such a block gets a row.
const columnRole = "column"

// legend follows the first table of blocks.
const legend = `block         a + marks a block that may refer to the blocks before it
offset, size  where the block lies in the original data, in bytes;
              the rows under a block that has columns show each of its parts
compressed    its size in this file, with its header and checksum
bits/byte     compressed bits for each original byte; 8 means no gain
trees         the trees in the code of each part; - if the part has no code,
              and "shared" if the block uses the codes of its group
filter        how the bytes were split into parts; + adds a filter within it
`

// A tableLister prints gzip's four columns, and with -v a table of frames and
// blocks ahead of each file's row.
type tableLister struct {
	w         *bufio.Writer
	verbosity verbosity
	inTable   bool // the latest file has a table of blocks
	explained bool // the legend has been printed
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

func (l *tableLister) frame(index int64, start format.Item) {
	if !l.inTable {
		fmt.Fprintf(l.w, blockRow, "block", "", "offset", "size", "compressed", "bits/byte", treesWidth, "trees", "filter")
		l.inTable = true
	}
	fmt.Fprintf(l.w, "frame %d, format %d", index, start.Version)
	if start.Dictionary != 0 {
		fmt.Fprint(l.w, ", ", nameDictionaries(dictionaryID(start.Dictionary)))
	}
	fmt.Fprintln(l.w)
}

func (l *tableLister) block(b block) {
	mark := ""
	if b.linked {
		mark = "+"
	}
	l.contentRow(fmt.Sprint(l.blocks), mark, fmt.Sprint(b.Offset), b.sizes, b.content)
	l.blocks++
	if !slices.ContainsFunc(b.content.Parts, func(part format.Description) bool { return part.Role == columnRole }) {
		return
	}
	columns := 0
	for _, part := range b.content.Parts {
		name := part.Role
		if name == columnRole {
			columns++
			name = fmt.Sprint(columnRole, " ", columns)
		}
		l.contentRow("", "", name, sizes{int64(part.Packed), int64(part.Size)}, part)
	}
}

// contentRow prints the row of a block, or of one of its parts.
func (l *tableLister) contentRow(number, mark, place string, s sizes, d format.Description) {
	fmt.Fprintf(l.w, blockRow, number, mark, place, fmt.Sprint(s.Uncompressed), fmt.Sprint(s.Compressed),
		fmt.Sprintf("%.3f", s.bitsPerByte()), treesWidth, treesColumn(d), filterColumn(d))
}

func (l *tableLister) end(s summary, err error) {
	if err != nil {
		return
	}
	if l.inTable {
		fmt.Fprintln(l.w)
		if !l.explained {
			l.w.WriteString(legend + "\n")
			l.explained = true
		}
	}
	if l.verbosity == verbose || l.verbosity == normal && l.files == 0 {
		fmt.Fprintf(l.w, "%19s %19s  ratio uncompressed_name\n", "compressed", "uncompressed")
	}
	name := printable(s.UncompressedName)
	if len(s.Dictionaries) > 0 && l.verbosity != quiet {
		name += " (needs " + nameDictionaries(s.Dictionaries...) + ")"
	}
	l.row(s.sizes, name)
	l.files++
	l.total.Compressed += s.Compressed
	l.total.Uncompressed += s.Uncompressed
}

func (l *tableLister) endDictionary(name string, id dictionaryID) {
	fmt.Fprintf(l.w, "%s is %s\n", printable(name), nameDictionaries(id))
}

func (l *tableLister) finish() {
	if l.files > 1 && l.verbosity != quiet {
		l.row(l.total, "(totals)")
	}
}

func (l *tableLister) row(s sizes, name string) {
	fmt.Fprintf(l.w, "%19d %19d %5.1f%% %s\n", s.Compressed, s.Uncompressed, s.percentSaved(), name)
}

// treesColumn gives the number of trees for each part in order, and a dash for a
// part that is not coded. If that would not fit, it gives their range.
func treesColumn(d format.Description) string {
	if d.Method.String() == compactMethod {
		return "shared"
	}
	var parts, coded []string
	walkContents(d, func(part format.Description) {
		if part.Trees > 0 {
			trees := strconv.Itoa(part.Trees)
			parts, coded = append(parts, trees), append(coded, trees)
		} else if !isFilter(part) {
			parts = append(parts, "-")
		}
	})
	if text := strings.Join(parts, ","); len(text) <= treesWidth {
		return text
	}
	text := "-"
	if len(coded) > 0 {
		text = strings.Join(slices.Compact([]string{slices.Min(coded), slices.Max(coded)}), "-")
	}
	if count := fmt.Sprintf(" (%d parts)", len(parts)); len(text+count) <= treesWidth {
		text += count
	}
	return text
}

// filterColumn gives the outermost filter with its parameters, and then the
// names of the other kinds of filter within it.
func filterColumn(d format.Description) string {
	switch {
	case d.Size == 0:
		return "empty"
	case d.Trees > 0:
		return "none"
	case d.Method.String() == compactMethod:
		return d.Method.String() // matches and codes in one, which has no parts
	case !isFilter(d):
		return "none (" + d.Method.String() + parametersText(d.Parameters) + ")"
	}
	text := d.Method.String() + parametersText(d.Parameters)
	named := []string{d.Method.String()}
	walkContents(d, func(part format.Description) {
		if name := part.Method.String(); isFilter(part) && !slices.Contains(named, name) {
			named = append(named, name)
			text += " + " + name
		}
	})
	return text
}

// parametersText abbreviates parameters, as in " 2 delta (3 channels)". The
// element size and words stand alone. Other numbers follow in parentheses, with
// their names. The word "none", 0 and a count of 1 say nothing, and are left out.
func parametersText(parameters []format.Parameter) string {
	var text string
	var numbers []string
	for _, p := range parameters {
		name, number := strings.ReplaceAll(p.Name, "_", " "), strconv.Itoa(p.Number)
		isCount := strings.HasSuffix(name, "s") && name != "echoes" // which is a verb
		switch {
		case p.Name == "element_size":
			text += " " + number
		case p.Word == "none", p.Word == "" && (p.Number == 0 || isCount && p.Number == 1):
		case p.Word != "":
			text += " " + printable(p.Word)
		case isCount:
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

func isFilter(d format.Description) bool { return len(d.Parts) > 0 }

// walkContents visits d and then, in order, every content within it.
func walkContents(d format.Description, visit func(format.Description)) {
	visit(d)
	for _, part := range d.Parts {
		walkContents(part, visit)
	}
}
