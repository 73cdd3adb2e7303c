//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/forge"
	"github.com/aifvzip/aifvzip/internal/reference"
	"github.com/aifvzip/aifvzip/model"
)

// An attack is a piece of input that is repeated to the length under test.
type attack struct {
	name    string
	version int
	unit    maker
	want    error // nil if the input is valid
}

// A maker makes a unit in a version of the format.
type maker func(version int) unit

// A unit is some frames, and the number of bytes that they decode to.
type unit struct {
	input        *io.SectionReader
	size         int
	dictionaries []*aifv.Dictionary // that the frames name
	salvage      bool               // the input is damaged, and size counts only its first frame
}

func unitOf(input []byte, size int) unit {
	return unit{input: io.NewSectionReader(bytes.NewReader(input), 0, int64(len(input))), size: size}
}

func (u unit) options(maxSize int64) *aifv.ReaderOptions {
	options := &aifv.ReaderOptions{MaxSize: maxSize, Dictionaries: u.dictionaries}
	if u.salvage {
		options.Salvage = func(aifv.Gap) error { return nil }
	}
	return options
}

// bytes returns a copy of the unit's input.
func (u unit) bytes() []byte {
	return must(io.ReadAll(io.NewSectionReader(u.input, 0, u.input.Size())))
}

// The versions, and the limits in SPEC.md.
const (
	v1, v2, v3, v4 = 1, 2, 3, 4
	depth          = 6
	maxRecord      = 256
	maxCheckpoints = 1 << 16
	frameHeader    = 6
)

var (
	byteDeltas = planes(forge.Layout{E: 1, Step: reference.StepByteDelta})
	pairs      = planes(forge.Layout{E: 2})
	// Arithmetic on 3-byte elements is the slowest.
	triples = planes(forge.Layout{E: 3, Step: reference.StepSecondDelta})
	rows    = planes(forge.Layout{E: 3, Step: reference.StepSecondDelta, Row: 6, BigEndian: true})
	centers = planes(forge.Layout{E: 2, Step: reference.StepCenter})

	largestTables    = lopsided(model.MaxTrees)
	largestAlphabets = crowded(256, model.MaxTrees, reference.MaxLength)
	// regular is the largest code that is decoded in vector registers.
	regular = crowded(256, 4, 9)
)

// manyPlanes and manyColumns give each version's most parts for the fewest bytes.
func manyPlanes(part content) content {
	return within(2, planes(forge.Layout{E: 8}), part)
}

var manyColumns = columns(maxRecord)

var attacks = []attack{
	{"empty frames", v1, blocks(run, 0, 0), nil},
	{"one-byte blocks", v1, blocks(run, 1, 1<<16), nil},
	{"full indexes", v1, indexed(maxCheckpoints), nil},
	{"the largest tables, in tiny blocks", v1, tiny(coded(largestTables), 1), nil},
	{"the largest tables, in tiny planes", v1, tiny(manyPlanes(coded(largestTables)), 64), nil},
	{"the largest alphabets, in tiny planes", v1, tiny(manyPlanes(coded(largestAlphabets)), 64), nil},
	{"six nested filters, in tiny blocks", v1, tiny(within(depth, byteDeltas, run), 1), nil},
	{"runs, in tiny planes", v1, tiny(manyPlanes(run), 64), nil},
	{"six nested second deltas", v1, largest(within(depth, triples, coded(lopsided(1)))), nil},
	{"six nested planes, for memory", v1, largest(within(depth, pairs, run)), nil},

	{"the largest tables, in tiny columns", v2, tiny(manyColumns(coded(largestTables)), 256), nil},
	{"the largest alphabets, in tiny columns", v2, tiny(manyColumns(coded(largestAlphabets)), 256), nil},
	{"64 streams, in tiny blocks", v2, tinyFrom(wide(largestTables, 64), 64, 1), nil},
	{"vector tables, in tiny columns", v2, tinyFrom(manyColumns(wide(crowded(2, 4, 3), 16)), 16*256, 256), nil},
	{"vector alphabets, in tiny columns", v2, tinyFrom(manyColumns(wide(regular, 16)), 32*256, 256), nil},
	{"fixed codes, in tiny columns", v2, tiny(manyColumns(fixed(1, 1, 9, 10, 11, 13, 14, 15)), 256), nil},
	{"four fixed streams, in tiny columns", v2, tiny(manyColumns(fixed(4, 1, 9, 10, 11, 13, 14, 15)), 256), nil},
	{"runs, in tiny columns", v2, tiny(manyColumns(run), 256), nil},
	{"centers, in tiny columns", v2, tinyFrom(manyColumns(centers(run)), 2*256, 256), nil},
	{"matches, in tiny columns", v2, tinyFrom(manyColumns(matches(run)), 4*256, 256), nil},
	{"values, in tiny columns", v2, tinyFrom(manyColumns(values(run)), 8*256, 256), nil},
	{"decimals, in tiny columns", v2, tinyFrom(manyColumns(within(depth-1, decimals, run)), 4*256, 256), nil},
	{"three-byte matches at distance 1", v2, largest(shortMatches(run)), nil},
	{"the same, nested five deep", v2, largest(within(depth-1, shortMatches, run)), nil},
	{"matches too short for the kernel", v2, blocks(within(2, columns(128), matches(run)), 128*128*40, 1), nil},
	{"six nested matches that leave the kernel", v2, largest(within(depth, longMatches, run)), nil},
	{"six nested rows", v2, largest(within(depth, rows, coded(lopsided(1)))), nil},
	{"six nested columns", v2, largest(manyColumns(within(depth-1, columns(2), coded(lopsided(1))))), nil},
	{"six nested columns, for memory", v2, largest(within(depth, columns(2), run)), nil},
	{"six nested values", v2, largest(within(depth, values, coded(lopsided(1)))), nil},
	{"six nested decimals", v2, largest(within(depth, decimals, coded(lopsided(1)))), nil},
	{"the most exceptions", v2, largest(within(depth-3, decimals, exceptions)), nil},

	{"one-byte groups", v3, groupOf(run, 1, 1), nil},
	{"tiny groups, with the largest dictionary", v3, withDictionary, nil},
	{"one-byte blocks, in a full group", v3, fullGroup(run, 1), nil},
	{"fixed codes, in every linked block", v3, tinyLinked(fixedCodes()), nil},
	{"the largest tables, in every linked block", v3, tinyLinked(newCodes(largestGroupTables)), nil},
	{"the largest alphabets, in every linked block", v3, tinyLinked(newCodes(largestGroupAlphabets)), nil},
	{"the shortest codewords, in long compact blocks", v3, fullGroup(newCodes(largestGroupTables), 4e6), nil},
	{"six nested rows, in a full group", v3, fullGroup(within(depth, rows, coded(lopsided(1))), reference.MaxBlock), nil},
	{"4 MiB runs, in a full group", v3, fullGroup(run, reference.MaxBlock), nil},

	{"one-byte groups, with marks", v4, marked(run, 1, 1, 1<<12), nil},
	{"one-byte groups, with a full index", v4, indexed(maxCheckpoints), nil},
	{"one-byte blocks, in a chain", v4, marked(run, 1, 1<<16, 1), nil},
	{"the largest tables, in columns with marks", v4, tiny(manyColumns(coded(largestTables)), 256), nil},
	{"false marks: magic numbers alone", v4, damaged([]byte("\x30" + reference.Magic[1:])), nil},
	{"false marks before long runs", v4, damaged(afterMark(longRun)), nil},
	{"false marks before nested rows", v4, damaged(afterMark(falseBlock(1<<20, within(depth, rows, coded(lopsided(1)))(1<<20)))), nil},
	{"false marks before the largest tables", v4, damaged(afterMark(falseTables())), nil},
	{"false marks before nested fields", v4, damaged(afterMark(falseFields())), nil},
	{"false marks before tiny blocks", v4, damaged(afterMark(falseBlock(1, run(1)))), nil},
	{"false marks before long headers", v4, damaged(forge.Join(afterMark(longRun)[:12], longHeader)), nil},
	{"false frames of long runs", v4, damaged(forge.Join(forge.Header4, longRun)), nil},
	{"false frames of long headers", v4, damaged(forge.Join(forge.Header4, longHeader)), nil},
	{"false marks before long runs, in frames", v4, damaged(forge.Join(forge.Header4, bytes.Repeat(afterMark(longRun), 1000))), nil},
	{"false marks before the largest tables, in frames", v4, damaged(forge.Join(forge.Header4, falseTables(), bytes.Repeat(afterMark(falseTables()), 20))), nil},
	{"a gap after every byte", v4, damaged(forge.Join(forge.Frame4Of(forge.LoneBlock(forge.RunPiece(0, 1))), []byte{0})), nil},
	{"fields of empty echoes", v4, fields(shape{3 << 19, 1, 1 << 20, 0}, emptyEchoes), nil},
	{"fields of empty strings", v4, fields(shape{2 << 20, 1, 1 << 20, 0}, emptyStrings(run)), nil},
	{"fields of the longest pictures", v4, fields(shape{9 << 18, 1, 3 << 19, 1}, numbers(1, run)), nil},
	{"fields with a chain of references", v4, fields(shape{9 << 18, 255, 6000, 1}, numbers(1, run)), nil},
	{"fields with the most pictures", v4, fields(shape{69000, 255, 1, 1}, manyPictures), nil},
	{"fields with the most columns, in tiny blocks", v4, fields(shape{1810, 255, 1, 0}, emptyEchoes), nil},
	{"the largest tables, in tiny fields", v4, fields(shape{5900, 255, 1, 0}, emptyStrings(coded(largestTables))), nil},
	{"five nested rows, in fields", v4, fields(shape{reference.MaxBlock, 2, 1<<19 - 1, 4}, nestedRows()), nil},

	{"a million nested filters", v1, largest(tooDeep), aifv.ErrCorrupt},
	{"an overfull index", v1, indexed(maxCheckpoints + 1), aifv.ErrCorrupt},
	{"a 4 GiB index", v1, withField(indexed(2), len(blocks(run, 1, 1)(v1).bytes())+frameHeader), aifv.ErrCorrupt},
	{"a 16 MiB block", v1, withField(blocks(run, 1<<20, 1), frameHeader+1), aifv.ErrCorrupt},
	{"an overfull group", v3, groupOf(run, reference.MaxBlock, 2*reference.MaxGroup), aifv.ErrCorrupt},
	{"4 MiB runs, past MaxSize", v1, blocks(run, reference.MaxBlock, 4), aifv.ErrTooLarge},
}

// blocks gives a data frame of so many blocks of size zeros.
func blocks(c content, size, count int) maker {
	return func(version int) unit {
		if version >= v4 {
			return marked(c, size, 1, count)(version)
		}
		p := forge.Piece{Content: c(size), Data: make([]byte, size)}
		return unitOf(forge.InVersion(version, forge.FrameOf(slices.Repeat([]forge.Piece{p}, count)...)), count*size)
	}
}

func largest(c content) maker { return blocks(c, reference.MaxBlock, 1) }

// tiny gives the shortest blocks that can hold the content, in whole steps of size.
func tiny(c content, step int) maker { return tinyFrom(c, step, step) }

func tinyFrom(c content, size, step int) maker {
	return func(version int) unit {
		size := shortest(c, size, step)
		return blocks(c, size, 1<<16/size+1)(version)
	}
}

// shortest returns the least of size, size + step and so on at which a block can hold the content.
func shortest(c content, size, step int) int {
	for len(c(size)) > size+1 {
		size += step
	}
	return size
}

// tooDeep encloses a run in a million filters.
func tooDeep(n int) []byte {
	header := bytes.TrimSuffix(byteDeltas(run)(n), run(n))
	return append(bytes.Repeat(header, 1<<20), run(n)...)
}

// withField sets every bit of the four bytes at an offset.
func withField(of maker, offset int) maker {
	return func(version int) unit {
		u := of(version)
		input := u.bytes()
		binary.LittleEndian.PutUint32(input[offset:], 1<<32-1)
		return unitOf(input, u.size)
	}
}

// indexed gives a frame of one-byte blocks, and an index with a checkpoint at each.
func indexed(checkpoints int) maker {
	return func(version int) unit {
		if version >= v4 {
			return unitOf(markedFrame(run, 1, 1, checkpoints-1).IndexedBytes(), checkpoints-1)
		}
		const blockLength = 9
		u, index := blocks(run, 1, checkpoints-1)(version), forge.IndexOf(slices.Repeat([]uint64{blockLength, 1}, checkpoints-1)...)
		return unitOf(forge.Join(u.bytes(), index), u.size)
	}
}

// A loop is an endless repetition of its bytes, so an input of any length takes no memory.
type loop struct{ *io.SectionReader }

func (l loop) ReadAt(p []byte, off int64) (int, error) {
	for n := 0; n < len(p); {
		// The only error is the end of the unit, where the loop starts again.
		more, _ := l.SectionReader.ReadAt(p[n:], (off+int64(n))%l.Size())
		n += more
	}
	return len(p), nil
}

// input returns the fewest whole units with which the input, or the output of a valid one,
// reaches the given length. Their size stays that of one unit. It also returns the longer of
// the two lengths.
func (a attack) input(length int64) (_ unit, longer int64) {
	u := a.unit(a.version)
	n := u.input.Size()
	if a.want == nil {
		n = max(n, int64(u.size))
	}
	units := (length + n - 1) / n
	u.input = io.NewSectionReader(loop{u.input}, 0, units*u.input.Size())
	return u, units * n
}
