package main

import (
	"context"
	"fmt"
	"math"
	"path"
	"time"

	"github.com/aifvzip/aifvzip/model"
)

// The codes that the builders are compared on.
const (
	builderTrees = 2
	builderLimit = 11
)

// proofBudget is how long the optimal builder may search on one input.
const proofBudget = 10 * time.Second

// A builderResult compares the two builders on one input's byte counts.
type builderResult struct {
	fast    *model.Analysis
	optimum *model.Optimum
	seconds float64 // of one fast build
}

func compareBuilders(data []byte, s schedule) (builderResult, error) {
	var counts model.Counts
	counts.Add(data)
	var code *model.Code
	r := builderResult{seconds: math.Inf(1)}
	for range s.Rounds {
		seconds, err := s.timeTurn(func() (err error) {
			code, err = model.Build(&counts, builderTrees, builderLimit)
			return err
		})
		if err != nil {
			return r, err
		}
		r.seconds = min(r.seconds, seconds)
	}
	var err error
	if r.fast, err = code.Analyze(counts.Weights()); err != nil {
		return r, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), proofBudget)
	defer cancel()
	r.optimum, err = model.BuildOptimal(ctx, counts.Weights(), builderTrees, builderLimit)
	return r, err
}

// distance returns how many bits a symbol the fast code is above the optimum.
// It is exact if the optimum was proved, and otherwise an upper bound.
func (r builderResult) distance() float64 {
	return max(0, r.fast.AverageLength-r.optimum.LowerBound)
}

// reportBuilder prints the fast builder's distance from the optimal one.
func reportBuilder(p *printer, inputs []input, o *options) error {
	rows := [][]string{{"File", "Entropy", "Optimal", "Fast", "Distance", "Proved", "Fast µs"}}
	var distances, worst, seconds float64
	proved := 0
	for _, in := range inputs {
		r, err := compareBuilders(in.data, o.schedule)
		if err != nil {
			return fmt.Errorf("%s: %w", in.name, err)
		}
		distances += r.distance()
		worst = max(worst, r.distance())
		seconds += r.seconds
		if r.optimum.Proved {
			proved++
		}
		if o.perFile {
			rows = append(rows, []string{
				path.Base(in.name), number(r.fast.Entropy, 4), number(r.optimum.AverageLength, 4), number(r.fast.AverageLength, 4),
				number(r.distance(), 4), yesNo(r.optimum.Proved), number(r.seconds*1e6, 1),
			})
		}
	}
	n := float64(len(inputs))
	if !o.quiet {
		p.list(describeMachine())
	}
	p.heading(fmt.Sprintf("The fast builder against the optimal one: m = %d, codewords of up to %d bits", builderTrees, builderLimit))
	p.table(append(rows,
		[]string{"mean", "", "", "", number(distances/n, 4), fmt.Sprintf("%d of %d", proved, len(inputs)), number(seconds/n*1e6, 1)},
		[]string{"worst", "", "", "", number(worst, 4), "", ""}))
	if o.quiet {
		return nil
	}
	p.heading("Notes")
	p.list([]string{
		"Lengths are in bits a symbol, for independent symbols drawn from the whole file's byte counts. Means are arithmetic.",
		fmt.Sprintf("Where the search proved no optimum within %v, optimal is the best code it found, and distance is from its lower bound.", proofBudget),
		"Fast µs is the best time of one call of model.Build, its allocations included.",
	})
	return nil
}
