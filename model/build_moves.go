package model

// Local moves on a shape. A move lifts the heaviest symbol of class c+1 into
// class c, or drops the lightest of class c into class c+1.

const lift, drop = 1, -1

// movable reports whether the class that a move takes from has a symbol.
func (t *shape) movable(class int, direction int16) bool {
	if direction == lift {
		return t.within[class] < t.within[class+1]
	}
	return t.within[class] > 0 && (class == 0 || t.within[class] > t.within[class-1])
}

// gain returns by how much a move lowers the cost of the tree.
func (t *shape) gain(s *rankedSource, cost *[MaxTrees]int64, class int, direction int16) int64 {
	highLevel, highDegree := placeOf(class, t.trees)
	lowLevel, lowDegree := placeOf(class+1, t.trees)
	step := int64(lowLevel-highLevel)<<costBits + cost[lowDegree] - cost[highDegree]
	return int64(direction) * step * int64(s.weight[t.within[class]+min(direction, 0)])
}

func (t *shape) move(class int, direction int16) {
	t.within[class] += direction
	level, degree := placeOf(class, t.trees)
	t.occupy(level, degree, direction)
	level, degree = placeOf(class+1, t.trees)
	t.occupy(level, degree, -direction)
}

// fill lifts symbols into unused nodes, best gain first, until none can rise.
// It returns the gain.
func (t *shape) fill(s *rankedSource, cost *[MaxTrees]int64) (total int64) {
	for {
		best, bestGain := -1, int64(0)
		for class := range t.limit * t.trees {
			if !t.movable(class, lift) {
				continue
			}
			if gain := t.gain(s, cost, class, lift); best < 0 || gain > bestGain {
				t.move(class, lift)
				if t.shortLevel(t.limit) < 0 {
					best, bestGain = class, gain
				}
				t.move(class, drop)
			}
		}
		if best < 0 {
			return total
		}
		t.move(best, lift)
		total += bestGain
	}
}

func (t *shape) polish(s *rankedSource, cost *[MaxTrees]int64) {}
