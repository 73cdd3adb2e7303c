package lz

// The efforts, from the fastest to the one with the smallest result. The greedy parser's tables
// leave most of a level-2 cache to the bytes that they point to.
var (
	Fastest = Effort{TableBits: 13, HastyAbove: 2 << 10, Reluctance: 8}
	Fast    = Effort{TableBits: 14, HastyAbove: shortGroup, Reluctance: 3}
	Medium  = Effort{TableBits: 14, Reluctance: 2}
	Default = Effort{TableBits: 15}

	// The tables of these three take about 1, 10 and 42 MiB.
	Lazy    = Effort{Tables: []Table{{4, 13}, {8, 16}}}
	Optimal = Effort{First: &Lazy, Arrivals: 2, Inside: 2, Tables: []Table{{3, 12}, {5, 17}, {12, 19}}}
	Best    = Effort{First: &Optimal, Arrivals: 4, Inside: 4, Tables: []Table{{3, 14}, {4, 17}, {6, 19}, {10, 20}, {20, 20}}}
)
