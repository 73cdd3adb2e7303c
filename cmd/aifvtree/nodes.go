package main

// A nodeKind is one of the paper's kinds of node.
type nodeKind int

const (
	leaf nodeKind = iota
	master
	slave0
	slave1
	branch // a complete internal node
)

// The colors of the SVG and Graphviz pictures. Slave nodes are drawn as in the paper.
const (
	ink        = "#24292f"
	leafFill   = "#dbeafe"
	masterFill = "#fdba74"
)

var fills = [...]string{leaf: leafFill, master: masterFill, slave0: ink, slave1: "#ffffff", branch: ink}

// A node is a point of a code tree, for drawing.
type node struct {
	word  *codeword // nil if no symbol is here
	child [2]*node
	// offset is the distance in pixels to the right of the parent, set by layOut.
	offset float64
}

// nodes returns the root of the tree that the codewords spell out.
func (t *codeTree) nodes() *node {
	root := new(node)
	for i, word := range t.Codewords {
		at := root
		for _, bit := range word.Codeword {
			next := &at.child[bit-'0']
			if *next == nil {
				*next = new(node)
			}
			at = *next
		}
		at.word = &t.Codewords[i]
	}
	return root
}

func (n *node) kind() nodeKind {
	switch {
	case n.word != nil && n.word.Degree > 0:
		return master
	case n.word != nil:
		return leaf
	case n.child[1] == nil:
		return slave0
	case n.child[0] == nil:
		return slave1
	}
	return branch
}
