package content

import "github.com/aifvzip/aifvzip/internal/method"

// Describe reads the headers in a block's content, which stands for size bytes in a version of the format.
func Describe(content []byte, size, version int) (method.Description, error) {
	if size < 1 || size > method.MaxSize {
		return method.Description{}, method.Corrupt("block size is out of range")
	}
	var outer method.Description
	rest, err := (&walk{version: version}).DescribeParts(&outer, content, method.Part{Size: size})
	switch {
	case err != nil:
		return method.Description{}, err
	case len(rest) > 0:
		return outer.Parts[0], errLeftOver
	}
	return outer.Parts[0], nil
}

// DescribeParts makes a walk a method.PartDescriber.
func (w *walk) DescribeParts(d *method.Description, src []byte, parts ...method.Part) (rest []byte, err error) {
	for _, p := range parts {
		if p.Size == 0 {
			continue
		}
		m, c, err := w.open(src, p.Size)
		if err != nil {
			return nil, err
		}
		part := method.Description{Method: m.Info().Name, Role: p.Role, Size: p.Size}
		rest, err := m.Describe(&walk{w.version, w.depth + 1}, &part, c)
		if err != nil {
			return nil, err
		}
		part.Packed = len(src) - len(rest)
		d.Parts, src = append(d.Parts, part), rest
	}
	return src, nil
}
