package reference

// Section 4: contents, with stored, run and sparse.

import "bytes"

// The methods of a content, as bits 0–2 of its first byte.
const (
	MethodStored = iota
	MethodRun
	MethodCoded
	MethodSparse
	MethodPlanes
	MethodMatches
	MethodFixed
)

// The methods behind the escape, as whole first bytes.
const (
	MethodWide         = 0x07
	MethodColumns      = 0x0F
	MethodValues       = 0x17
	MethodDecimals     = 0x1F
	MethodGroupMatches = 0x27
	MethodCompact      = 0x2F
	MethodFields       = 0x37
)

// A place is the version of a content's frame, and the number of filters that
// enclose the content.
type place struct {
	version, filters int
	group            *Group // nil in a part
}

// part decodes a part of n bytes of the filter that is at this place.
func (at place) part(in *byteFields, n int) ([]byte, error) {
	return content(in, n, place{version: at.version, filters: at.filters + 1})
}

// content decodes a content of n bytes.
func content(in *byteFields, n int, at place) ([]byte, error) {
	if at.filters > 6 {
		return nil, corrupt("more than six filters")
	}
	first, err := in.small(1)
	if err != nil {
		return nil, err
	}
	switch method, parameters := first%8, first/8; {
	case first == MethodStored:
		return in.bytes(n)
	case first == MethodRun:
		repeated, err := in.bytes(1)
		return bytes.Repeat(repeated, n), err
	case method == MethodCoded:
		return coded(in, n, 1<<(parameters%4), parameters/4+1)
	case first == MethodSparse:
		return sparse(in, n, at)
	case method == MethodPlanes:
		return planes(in, n, parameters, at)
	case at.version < 2:
		return nil, reserved("method or parameters in version 1")
	case first == MethodMatches:
		return matches(in, n, at, nil)
	case method == MethodFixed:
		return fixed(in, n, parameters%16, 1+3*(parameters/16))
	case first == MethodWide:
		return wide(in, n)
	case first == MethodColumns:
		return columns(in, n, at)
	case first == MethodValues:
		return values(in, n, at)
	case first == MethodDecimals:
		return decimals(in, n, at)
	case at.version < 3:
		return nil, reserved("method or parameters in version 2")
	case at.group == nil && (first == MethodGroupMatches || first == MethodCompact):
		return nil, corrupt("a part that uses the group")
	case first == MethodGroupMatches:
		return matches(in, n, at, at.group)
	case first == MethodCompact:
		return compact(in, n, at.group)
	case at.version < 4:
		return nil, reserved("method or parameters in version 3")
	case at.group == nil && first == MethodFields:
		return nil, corrupt("fields as a part")
	case first == MethodFields:
		return fields(in, n, at)
	}
	return nil, reserved("method or parameters")
}

// sparse follows section 4.3.
func sparse(in *byteFields, n int, at place) ([]byte, error) {
	dominant, err := in.bytes(1)
	if err != nil {
		return nil, err
	}
	c, err := in.small(Width(uint64(n)))
	if err != nil {
		return nil, err
	}
	if c < 1 || c > n-1 {
		return nil, corrupt("count of others")
	}
	others, err := at.part(in, c)
	if err != nil {
		return nil, err
	}
	mask, err := at.part(in, (n+7)/8)
	if err != nil {
		return nil, err
	}
	out := bytes.Repeat(dominant, n)
	for i := range 8 * len(mask) {
		if bit(mask, i) == 0 {
			continue
		}
		if i >= n {
			return nil, corrupt("a mask bit past the first n")
		}
		if len(others) == 0 {
			return nil, corrupt("more mask bits than others")
		}
		out[i], others = others[0], others[1:]
	}
	if len(others) > 0 {
		return nil, corrupt("fewer mask bits than others")
	}
	return out, nil
}
