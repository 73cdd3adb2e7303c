package model

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A frontier is the state of a partial tree that decides how it can be completed.
type frontier struct {
	// nodes[j] is the number of nodes available j levels down: the free ones at
	// this level, then those that masters and the slave-1 node have handed down.
	nodes [MaxTrees + 1]uint16
	level uint16
}

// A partialTree is a tree with the likeliest symbols placed.
type partialTree struct {
	frontier
	last     placement
	value    float64 // so far, with the other symbols counted at this level
	estimate float64 // value plus a lower bound on the rest
}

// A placement is a partialTree's last symbol, and the index of what it grew from.
type placement struct {
	Node
	parent int32
}

// A beam searches for the tree k of least value. Some best tree has its symbols
// in rank order down the levels, so the beam places one symbol at a time in all
// its partial trees, merges those with the same frontier, and drops those whose
// estimate cannot beat the best tree known. If more than width are left it keeps
// the most promising, and the least estimate among the others becomes the limit
// of what it proves.
type beam struct {
	d               *distribution
	costs           []float64
	rest            *relaxation
	k, limit, width int

	ceiling float64 // estimates from here up are of no interest
	next    []partialTree
	index   map[frontier]int32 // into next
}

// beamSolver returns a treeSolver for any number of trees, which is exact if
// width is enough. The symbols fit in T1.
func (d *distribution) beamSolver(ctx context.Context, limit, width int) treeSolver {
	return func(trees []Tree, costs []float64) []float64 {
		b := beam{d: d, costs: costs, rest: &relaxation{d: d, costs: costs}, limit: limit, width: width, index: make(map[frontier]int32)}
		lowerBounds := make([]float64, len(trees))
		for k := range trees {
			b.k, b.ceiling = k, d.value(trees[k], costs)-minGain
			better, bound, err := b.search(ctx)
			if err != nil {
				return nil
			}
			lowerBounds[k] = bound
			if better != nil {
				trees[k] = better
			}
		}
		return lowerBounds
	}
}

// search returns the best tree that it finds below the ceiling, if any, and a
// lower bound on the value of every tree.
func (b *beam) search(ctx context.Context) (Tree, float64, error) {
	n, lowerBound := len(b.d.p), b.ceiling
	history := make([][]placement, n)
	layer := []partialTree{{frontier: frontier{nodes: [MaxTrees + 1]uint16{1}}}}
	for i := range n {
		b.next = b.next[:0]
		clear(b.index)
		for parent, t := range layer {
			if parent%1024 == 0 && ctx.Err() != nil {
				return nil, 0, ctx.Err()
			}
			t.last.parent = int32(parent)
			b.branch(t, i)
		}
		if len(b.next) == 0 {
			return nil, lowerBound, nil
		}
		if len(b.next) > b.width || i == n-1 {
			slices.SortFunc(b.next, func(x, y partialTree) int { return cmp.Compare(x.estimate, y.estimate) })
		}
		if len(b.next) > b.width {
			lowerBound, b.next = min(lowerBound, b.next[b.width].estimate), b.next[:b.width]
		}
		layer, b.next = b.next, layer
		history[i] = make([]placement, len(layer))
		for j := range layer {
			history[i][j] = layer[j].last
		}
	}

	tree := make(Tree, n)
	for i, at := n-1, int32(0); i >= 0; i-- {
		tree[i], at = history[i][at].Node, history[i][at].parent
	}
	return tree, min(lowerBound, layer[0].value), nil
}

// branch tries each way to add symbol i to t, at t's level or further down.
func (b *beam) branch(t partialTree, i int) {
	for {
		for degree, cost := range b.costs {
			if t.nodes[0] == 0 || cost >= uselessCost {
				continue
			}
			child := t
			child.last.Node = Node{Length: t.level, Degree: uint8(degree)}
			child.value += b.d.p[i] * cost
			child.nodes[0]--
			if degree > 0 {
				child.nodes[degree+1]++
			}
			b.addCandidate(child, i+1)
		}
		if int(t.nodes[0]) >= b.usableNodes(&t, i) {
			return
		}
		descended := b.descend(&t, i)
		if !descended {
			return
		}
		promising := b.promising(&t, i)
		if !promising {
			return
		}
	}
}

// addCandidate adds t, which has placed symbols, to the next layer if it is of use.
func (b *beam) addCandidate(t partialTree, placed int) {
	done := placed == len(b.d.p)
	for t.nodes[0] == 0 && !done {
		descended := b.descend(&t, placed)
		if !descended {
			return
		}
	}
	promising := b.promising(&t, placed)
	if !promising {
		return
	}
	key := t.frontier
	if b.limit == 0 {
		key.level = min(key.level, uint16(b.k)) // below the slave, levels are alike
	}
	if at, ok := b.index[key]; !ok {
		b.index[key] = int32(len(b.next))
		b.next = append(b.next, t)
	} else if t.value < b.next[at].value {
		b.next[at] = t
	}
}

// usableNodes returns the most nodes that t can use: one a symbol, and the slave's.
func (b *beam) usableNodes(t *partialTree, placed int) int {
	if int(t.level) < b.k {
		return len(b.d.p) - placed + 1
	}
	return len(b.d.p) - placed
}

// descend moves t to the next level, and reports whether there is one to go to.
func (b *beam) descend(t *partialTree, placed int) bool {
	if b.limit > 0 && int(t.level) == b.limit || t.nodes == [MaxTrees + 1]uint16{} {
		return false
	}
	t.nodes[1] += 2 * t.nodes[0]
	copy(t.nodes[:], t.nodes[1:])
	t.nodes[MaxTrees] = 0
	t.level++
	t.value += b.d.tail[placed]
	if int(t.level) == b.k {
		if t.nodes[0] == 0 {
			return false
		}
		t.nodes[0]--
		t.nodes[1]++
	}
	return true
}

// promising drops the deepest nodes that t has too many of, sets its estimate,
// and reports whether that is below the ceiling.
func (b *beam) promising(t *partialTree, placed int) bool {
	depth := math.MaxInt // of the limit, from t's level
	if b.limit > 0 {
		depth = b.limit - int(t.level)
	}
	usable, space := uint16(b.usableNodes(t, placed)), 0.0
	for j, count := range t.nodes {
		t.nodes[j] = min(count, usable)
		usable -= t.nodes[j]
		space += float64(t.nodes[j]) * nodeSpace(j, depth)
	}
	if slave := b.k - int(t.level); slave > 0 {
		if slices.Max(t.nodes[:slave+1]) == 0 {
			return false
		}
		space -= nodeSpace(slave, depth) - nodeSpace(slave+1, depth)
	}
	t.estimate = t.value + b.rest.lowerBound(placed, depth, space)
	return t.estimate < b.ceiling
}
