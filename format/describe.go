package format

// A Description tells how a content is coded, for people and for listings.
type Description struct {
	Method Method
	// Size is the bytes that the content stands for, and Packed those that it
	// takes, its header and parts included.
	Size, Packed int
	// Role says what a part is to its filter, such as "mask".
	Role string
	// Parameters has the method's settings, so that a listing need not know the method.
	Parameters []Parameter
	// Trees and Streams are 0 unless the content holds bit streams.
	Trees, Streams int
	// Layout belongs to Planes.
	Layout Layout
	// Parts has the contents that a filter encloses.
	Parts []Description
}

// A Parameter is one setting of a method. Its value is Word, or Number if that is empty.
type Parameter struct {
	Name   string // in lower case, with underscores
	Number int
	Word   string
}

// Describe is [Version.Describe] for the newest version that this release knows.
func Describe(content []byte, size int) (Description, error) {
	return newest.Describe(content, size)
}

// Describe reads the headers in a block's content, which stands for size bytes in a
// frame of this version. It decodes nothing, so success does not prove the block sound.
func (v Version) Describe(content []byte, size int) (Description, error) {
	d, err := v.describe(new(Content), content, size, 0)
	if err == nil && d.Packed != len(content) {
		err = corrupt("block goes on after its content")
	}
	return d, err
}

func (v Version) describe(scratch *Content, src []byte, size, depth int) (Description, error) {
	rest, err := scratch.ParseVersion(src, size, depth, v)
	if err != nil {
		return Description{}, err
	}
	c := *scratch
	d := Description{Method: c.Method, Size: size, Packed: len(src) - len(rest) + c.PayloadSize()}
	info := c.Method.info()
	if info.describe != nil {
		if err := info.describe(&d, c); err != nil {
			return Description{}, err
		}
	}
	if info.parts == nil {
		return d, nil
	}
	for _, p := range info.parts(c) {
		inner, err := v.describe(scratch, src[d.Packed:], p.size, depth+1)
		if err != nil {
			return Description{}, err
		}
		inner.Role = p.role
		d.Parts, d.Packed = append(d.Parts, inner), d.Packed+inner.Packed
	}
	return d, nil
}
