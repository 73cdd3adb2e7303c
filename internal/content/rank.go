package content

import (
	"github.com/aifvzip/aifvzip/internal/cost"
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
)

// minFiltered is the shortest array in which a filter can repay the headers of its parts.
const minFiltered = 192

// rank appends the plans for an array to dst, best first. One of them is coded or sparse, which suit any bytes.
func (e *Encoder) rank(dst []method.Plan, a method.Array) []method.Plan {
	if e.options.NoFilters || e.level.Search == method.ParseOnly || a.Depth == method.MaxDepth {
		return append(dst, method.Plan{Method: coded.Info})
	}
	r := &e.ranking
	*r = method.Ranking{Array: a, Writer: &e.writer, Samples: r.Samples, Plans: r.Plans[:0]}
	measure(r, e.options.Trees == 1)
	for _, c := range candidates {
		c.Bid(r)
	}
	r.Array = method.Array{}
	return append(dst, r.Plans...)
}

// measure gathers the statistics that the candidates share. oneTree says that only Huffman codes are allowed.
func measure(r *method.Ranking, oneTree bool) {
	if len(r.Data) < minFiltered {
		r.Bytes.EstimatePlain(r.Data, len(r.Data), oneTree)
		return
	}
	if r.Samples == nil {
		r.Samples = new(method.Samples)
	}
	r.Estimator.OneTree = oneTree
	runs := len(r.Data) / r.Options.SampleOneIn / (method.RunGrains * method.Grain)
	r.Sampler = cost.Spread((len(r.Data)-method.MaxElement)/method.Grain, min(max(runs, method.MinRuns), method.MaxRuns), method.RunGrains)
	r.Bytes = *r.Estimate(r.Sample(0, 1).Data, len(r.Data))
	r.Period = findPeriod(r)
}
