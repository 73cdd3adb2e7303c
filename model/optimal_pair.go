package model

import (
	"context"
	"math"
)

// maxPairLimit is the highest length limit for a pairTable, which takes up
// to 3 MB a level. Higher limits that still bind are left to the beam search.
const maxPairLimit = 48

// A pairTable finds the best T0 and T1 of a two-tree code by dynamic
// programming over O(n³) states, the bound that Golin and Harb first reached.
//
// With a cost of at most 1, the best trees use every node, and the symbols fill
// them in rank order: level by level, leaves before masters. So a state is three
// ranks i ≤ e ≤ t. Symbols before i are placed, e−i nodes are free at this
// level, and t−e wait at the next; t ≤ n, as each node needs a symbol. With a
// length limit the level is part of the state too.
type pairTable struct {
	d     *distribution
	limit int
	// moves holds each state's best move, by level. With no limit there is one
	// table for all levels.
	moves [][]pairMove
	// values and below hold the value of the rest of the tree, counting lengths
	// from the state's level, for the level being filled and the one under it.
	values, below []float64
}

type pairMove uint8

const (
	placeLeaf    pairMove = iota // symbol i takes a free node
	splitNode                    // a free node hands two to the next level
	placeMasters                 // masters take all the free nodes, and the level ends
)

// pairState returns a state's index. States are in order of t, then e, then i.
func pairState(i, e, t int) int { return t*(t+1)*(t+2)/6 + e*(e+1)/2 + i }

// pairSolver returns the exact treeSolver for two trees. The symbols fit in T1.
func (d *distribution) pairSolver(ctx context.Context, limit int) treeSolver {
	table := pairTable{d: d, limit: limit, moves: make([][]pairMove, limit+1)}
	return func(trees []Tree, costs []float64) []float64 {
		for level := limit; level >= 0; level-- {
			if ctx.Err() != nil {
				return nil
			}
			table.fill(level, costs[1])
		}
		// T0 starts with the root; T1 with the nodes at 1 and at 01.
		values := make([]float64, 2)
		for k := range trees {
			tree := table.trace(k, 1, 1+k)
			values[k] = d.value(tree, costs)
			if values[k] < d.value(trees[k], costs)-minGain {
				trees[k] = tree
			}
		}
		return values
	}
}

func (pt *pairTable) fill(level int, cost float64) {
	n, tail := len(pt.d.p), pt.d.tail
	maxRank := n
	if pt.limit > 0 {
		maxRank = min(n, 2<<min(level, 8)) // t at most doubles with each level
		pt.values, pt.below = pt.below, pt.values
	}
	if pt.values == nil {
		pt.values = make([]float64, pairState(0, 0, n+1))
	}
	size := pairState(0, 0, maxRank+1)
	if pt.moves[level] == nil {
		pt.moves[level] = make([]pairMove, size)
	}
	pt.values = pt.values[:size]
	values, below, moves := pt.values, pt.below, pt.moves[level]
	switch pt.limit {
	case 0:
		below = values
	case level:
		below = nil
	}

	// Every move leads to a higher index, or to the level below.
	for t := maxRank; t >= 0; t-- {
		for e := t; e >= 0; e-- {
			row := pairState(0, e, t)
			for i := e; i >= 0; i-- {
				best, move := math.Inf(1), placeLeaf
				switch {
				case i == n:
					best = 0
				case i < e:
					best = values[row+i+1]
					if t < maxRank {
						if v := values[pairState(i, e-1, t+1)]; v < best {
							best, move = v, splitNode
						}
					}
				}
				if i < t && t+e-i <= n && below != nil {
					if next := pairState(e, t, t+e-i); next < len(below) {
						if v := cost*(tail[i]-tail[e]) + tail[e] + below[next]; v < best {
							best, move = v, placeMasters
						}
					}
				}
				values[row+i], moves[row+i] = best, move
			}
		}
	}
}

// trace follows the best moves from the state (0, e, t) at the given level.
func (pt *pairTable) trace(level, e, t int) Tree {
	tree := make(Tree, len(pt.d.p))
	for i := 0; i < len(tree); {
		switch pt.moves[min(level, pt.limit)][pairState(i, e, t)] {
		case placeLeaf:
			tree[i] = Node{Length: uint16(level)}
			i++
		case splitNode:
			e, t = e-1, t+1
		case placeMasters:
			for master := i; master < e; master++ {
				tree[master] = Node{Length: uint16(level), Degree: 1}
			}
			i, e, t, level = e, t, t+e-i, level+1
		}
	}
	return tree
}
