package lz

// The efforts, from the fastest to the one with the smallest result. The greedy parser's tables
// stay within a level-2 cache. Hash chains are bounded in depth, which keeps every effort linear.
var (
	Fastest = Effort{TableBits: 14, Hasty: true, Reluctance: 5}
	Fast    = Effort{TableBits: 16, Hasty: true, Reluctance: 2}
	Medium  = Effort{TableBits: 14, Reluctance: 2}
	Default = Effort{TableBits: 16}

	Lazy = Effort{Enough: 128, LookAhead: 2, Chains: [3]Chain{
		{Hashed: 5, Depth: 2, LinkBits: 16}, {Hashed: 12, Depth: 2, LinkBits: 18},
	}}
	Optimal = Effort{Enough: 256, First: &Default, Chains: [3]Chain{
		{Hashed: 4, Depth: 4, LinkBits: 17}, {Hashed: 10, Depth: 8, LinkBits: 20},
	}}
	Best = Effort{Enough: 256, First: &Optimal, Chains: [3]Chain{
		{Hashed: 4, Depth: 4, LinkBits: 17}, {Hashed: 7, Depth: 16, LinkBits: 20}, {Hashed: 16, Depth: 16, LinkBits: 22},
	}}
)
