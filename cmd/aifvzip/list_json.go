package main

import (
	"bufio"
	"encoding/json"
	"fmt"

	"github.com/aifvzip/aifvzip/format"
)

// A jsonLister prints an array with an object for each file. It prints blocks
// as they come, so that memory does not grow with the file.
type jsonLister struct {
	w             *bufio.Writer
	withBlocks    bool
	files, blocks int
}

type jsonBlock struct {
	Offset int64 `json:"offset"`
	sizes
	Content jsonContent `json:"content"`
}

type jsonContent struct {
	Method string `json:"method"`
	sizes
	Trees       int           `json:"trees,omitempty"`
	Streams     int           `json:"streams,omitempty"`
	ElementSize int           `json:"element_size,omitempty"`
	Step        string        `json:"step,omitempty"`
	Channels    int           `json:"channels,omitempty"`
	Parts       []jsonContent `json:"parts,omitempty"`
}

func newJSONContent(d format.Description) jsonContent {
	c := jsonContent{
		Method:  d.Method.String(),
		sizes:   sizes{Compressed: int64(d.Packed), Uncompressed: int64(d.Size)},
		Trees:   d.Trees,
		Streams: d.Streams,
	}
	if d.Method == format.Planes {
		c.ElementSize, c.Step, c.Channels = d.Layout.ElementSize, d.Layout.Step.String(), d.Layout.Skip+1
	}
	for _, part := range d.Parts {
		c.Parts = append(c.Parts, newJSONContent(part))
	}
	return c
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
	l.files, l.blocks = l.files+1, 0
}

func (l *jsonLister) block(b block) {
	if l.blocks > 0 {
		l.w.WriteByte(',')
	}
	fmt.Fprintf(l.w, "\n  %s", marshal(jsonBlock{b.offset, b.sizes, newJSONContent(b.content)}))
	l.blocks++
}

func (l *jsonLister) end(s summary, err error) {
	if l.withBlocks {
		l.w.WriteString("\n],")
	}
	if err != nil {
		fmt.Fprintf(l.w, `"error":%s}`, marshal(err.Error()))
		return
	}
	l.w.Write(marshal(s)[len("{"):])
}

func (l *jsonLister) finish() {
	if l.files == 0 {
		l.w.WriteByte('[')
	}
	l.w.WriteString("\n]\n")
}

// marshal encodes the types for which json.Marshal cannot fail.
func marshal[T string | summary | jsonBlock](value T) []byte {
	text, _ := json.Marshal(value)
	return text
}
