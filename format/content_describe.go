package format

import "fmt"

// A Description tells how a content is coded, for people and for listings.
type Description struct {
	Method Method
	// Size is the bytes that the content stands for, and Packed those that it
	// takes, its header and parts included.
	Size, Packed int
	// Trees and Streams belong to Coded.
	Trees, Streams int
	// Layout belongs to Planes.
	Layout Layout
	// Parts has the other bytes and the mask of Sparse, or the planes of Planes.
	Parts []Description
}

// Describe reads the headers in a block's content, which stands for size bytes.
// It decodes nothing, so success does not prove the block sound.
func Describe(content []byte, size int) (Description, error) {
	if size < 1 || size > MaxBlockSize {
		return Description{}, corrupt("block size is out of range")
	}
	d, err := describe(new(Content), content, size, 0)
	if err == nil && d.Packed != len(content) {
		err = corrupt("block goes on after its content")
	}
	return d, err
}

func describe(scratch *Content, src []byte, size, depth int) (Description, error) {
	rest, err := scratch.Parse(src, size, depth)
	if err != nil {
		return Description{}, err
	}
	c := *scratch
	d := Description{Method: c.Method, Size: size, Packed: len(src) - len(rest) + c.PayloadSize()}
	switch c.Method {
	case Coded:
		if err := c.Code.Validate(); err != nil {
			return Description{}, fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
		d.Trees, d.Streams = len(c.Code.Trees), c.Streams
	case Planes:
		d.Layout = c.Layout
	}
	for i := range c.parts() {
		part, err := describe(scratch, src[d.Packed:], c.partSize(i), depth+1)
		if err != nil {
			return Description{}, err
		}
		d.Parts, d.Packed = append(d.Parts, part), d.Packed+part.Packed
	}
	return d, nil
}
