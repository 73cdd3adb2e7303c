package main

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/aifvzip/aifvzip/format"
)

// A jsonLister prints an array with an object for each file. It prints blocks
// as they come, and keeps only the extents of their groups, which follow them.
type jsonLister struct {
	w             *bufio.Writer
	withBlocks    bool
	files, blocks int
	groups        []extent       // of the current file
	frameIndex    int64          // of the current frame
	version       format.Version // of the current frame
}

// writeContent prints a content's object. Its fields depend on the method, so no
// struct describes them.
func (l *jsonLister) writeContent(d format.Description) {
	fmt.Fprintf(l.w, `{"method":%s,"compressed":%d,"uncompressed":%d`, marshal(d.Method.String()), d.Packed, d.Size)
	if d.Role != "" {
		fmt.Fprintf(l.w, `,"role":%s`, marshal(d.Role))
	}
	for _, p := range d.Parameters {
		if p.Word != "" {
			fmt.Fprintf(l.w, ",%s:%s", marshal(p.Name), marshal(p.Word))
		} else {
			fmt.Fprintf(l.w, ",%s:%d", marshal(p.Name), p.Number)
		}
	}
	if len(d.Parts) > 0 {
		l.w.WriteString(`,"parts":[`)
		for i, part := range d.Parts {
			if i > 0 {
				l.w.WriteByte(',')
			}
			l.writeContent(part)
		}
		l.w.WriteByte(']')
	}
	l.w.WriteByte('}')
}

func (l *jsonLister) begin(name string) {
	separator := ","
	if l.files == 0 {
		separator = "["
	}
	fmt.Fprintf(l.w, "%s\n{\"name\":%s,", separator, marshal(name))
	if l.withBlocks {
		l.w.WriteString(`"blocks":[`)
	}
	l.files, l.blocks, l.groups = l.files+1, 0, l.groups[:0]
}

func (l *jsonLister) frame(index int64, start format.Item) {
	l.frameIndex, l.version = index, start.Version
}

func (l *jsonLister) block(b block) {
	if l.blocks > 0 {
		l.w.WriteByte(',')
	}
	fmt.Fprintf(l.w, "\n  "+`{"offset":%d,"compressed":%d,"uncompressed":%d,"frame":%d,"format":%d,"linked":%t,"content":`,
		b.Offset, b.Compressed, b.Uncompressed, l.frameIndex, l.version, b.linked)
	l.writeContent(b.content)
	l.w.WriteByte('}')
	l.blocks++

	if !b.linked {
		l.groups = append(l.groups, extent{CompressedOffset: b.CompressedOffset, Offset: b.Offset})
	}
	group := &l.groups[len(l.groups)-1]
	group.Compressed += b.Compressed
	group.Uncompressed += b.Uncompressed
}

func (l *jsonLister) end(s summary, err error) {
	l.endBlocks()
	if err != nil {
		fmt.Fprintf(l.w, `"error":%s}`, marshal(err.Error()))
		return
	}
	if l.withBlocks {
		l.writeGroups()
	}
	l.w.Write(marshal(s)[len("{"):])
}

func (l *jsonLister) writeGroups() {
	l.w.WriteString(`"groups":[`)
	for i, group := range l.groups {
		if i > 0 {
			l.w.WriteByte(',')
		}
		fmt.Fprintf(l.w, "\n  %s", marshal(group))
	}
	l.w.WriteString("\n],")
}

func (l *jsonLister) endDictionary(_ string, id dictionaryID) {
	l.endBlocks()
	fmt.Fprintf(l.w, `"dictionary":"%s"}`, id)
}

func (l *jsonLister) endBlocks() {
	if l.withBlocks {
		l.w.WriteString("\n],")
	}
}

func (l *jsonLister) finish() {
	if l.files == 0 {
		l.w.WriteByte('[')
	}
	l.w.WriteString("\n]\n")
}

// marshal encodes the types for which json.Marshal cannot fail.
func marshal[T string | summary | extent](value T) []byte {
	text, _ := json.Marshal(value)
	return text
}
