package model

// Local search on a shape. A move lifts the heaviest symbol of class c+1 into
// class c, or drops the lightest of class c into class c+1. Either way it trades a
// power of two of code space, so a lift is paid for by one or a few drops.

const lift, drop = 1, -1

// movable reports whether the class that a move takes from has a symbol.
func (t *shape) movable(class int, direction int16) bool {
	if direction == lift {
		return t.within[class] < t.within[class+1]
	}
	return t.within[class] > 0 && (class == 0 || t.within[class] > t.within[class-1])
}

// gain returns by how much a move lowers the cost of the tree.
func (t *shape) gain(s *rankedSource, costs *treeCosts, class int, direction int16) int64 {
	step := places[t.trees][class+1].cost(costs) - places[t.trees][class].cost(costs)
	return int64(direction) * step * int64(s.weight[t.within[class]+min(direction, 0)])
}

// liftNodes returns the nodes at a level that a lift into class takes.
func (t *shape) liftNodes(class, level int) int64 {
	return places[t.trees][class].nodesAt(level) - places[t.trees][class+1].nodesAt(level)
}

func (t *shape) move(class int, direction int16) {
	t.within[class] += direction
	t.occupy(places[t.trees][class], direction)
	t.occupy(places[t.trees][class+1], -direction)
}

// fill lifts symbols into unused nodes, best gain first, until none can rise, and
// returns the gain. It lifts none into the excluded class.
func (t *shape) fill(s *rankedSource, costs *treeCosts, excluded int) (total int64) {
	var buffer [maxShapeLength + 1]int64
	spare := buffer[:t.limit+1]
	for {
		t.spareNodes(spare)
		best, bestGain := -1, int64(0)
		for class := 0; class < t.limit*t.trees && int(t.within[class]) < s.n; class++ {
			if !t.movable(class, lift) || class == excluded || t.liftNodes(class, t.limit) > spare[t.limit] {
				continue
			}
			level := t.limit - 1
			for level >= 0 && t.liftNodes(class, level) <= spare[level] {
				level--
			}
			if gain := t.gain(s, costs, class, lift); level < 0 && (best < 0 || gain > bestGain) {
				best, bestGain = class, gain
			}
		}
		if best < 0 {
			return total
		}
		t.move(best, lift)
		total += bestGain
	}
}

// repair drops symbols, cheapest for the nodes they free first, until no level
// runs short, and returns the gain. It drops none from the excluded class, and gives
// up when the loss passes budget.
func (t *shape) repair(s *rankedSource, costs *treeCosts, excluded int, budget int64) (total int64, ok bool) {
	var spare [maxShapeLength + 1]int64
	for total > -budget {
		short := t.spareNodes(spare[:t.limit+1])
		if short < 0 {
			return total, true
		}
		best, bestGain, bestRate := -1, int64(0), int64(0)
		for class := range min(short+1, t.limit) * t.trees {
			if !t.movable(class, drop) || class == excluded {
				continue
			}
			if freed := min(t.liftNodes(class, short), -spare[short]); freed > 0 {
				if gain := t.gain(s, costs, class, drop); best < 0 || gain/freed > bestRate {
					best, bestGain, bestRate = class, gain, gain/freed
				}
			}
		}
		if best < 0 {
			break
		}
		t.move(best, drop)
		total += bestGain
	}
	return total, false
}

// polish tries each move, with the others that it forces or allows, until none gains.
func (t *shape) polish(s *rankedSource, costs *treeCosts) {
	for improved := true; improved; {
		improved = false
		for class := range t.limit * t.trees {
			for t.tryMove(s, costs, class, lift) || t.tryMove(s, costs, class, drop) {
				improved = true
			}
		}
	}
}

func (t *shape) tryMove(s *rankedSource, costs *treeCosts, class int, direction int16) bool {
	if !t.movable(class, direction) {
		return false
	}
	before, gain := *t, t.gain(s, costs, class, direction)
	t.move(class, direction)
	repaired, ok := t.repair(s, costs, class, 2*max(gain, -gain))
	if ok {
		// Every step counts toward the gain, so that polish must come to an end.
		gain = gain + repaired + t.fill(s, costs, class) + t.fill(s, costs, -1)
		if gain > 0 {
			return true
		}
	}
	*t = before
	return false
}
