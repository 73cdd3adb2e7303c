// Package content writes, decodes and describes contents (SPEC.md section 4). It knows the methods, and
// nothing of frames.
//
// The encoder splits its input into segments of one kind of data. It samples a segment, or a part that a
// filter has made of one, and lets each candidate bid an estimated size. It writes the best plan, and then
// each other that might still beat it. So an estimate that is too low costs only time, and a candidate
// must only avoid a Least that is too high.
package content

import (
	"github.com/aifvzip/aifvzip/internal/method"
	"github.com/aifvzip/aifvzip/internal/method/coded"
	"github.com/aifvzip/aifvzip/internal/method/columns"
	"github.com/aifvzip/aifvzip/internal/method/compact"
	"github.com/aifvzip/aifvzip/internal/method/decimals"
	"github.com/aifvzip/aifvzip/internal/method/fields"
	"github.com/aifvzip/aifvzip/internal/method/matches"
	"github.com/aifvzip/aifvzip/internal/method/planes"
	"github.com/aifvzip/aifvzip/internal/method/sparse"
	"github.com/aifvzip/aifvzip/internal/method/values"
)

// methods is the table of methods. Those that are candidates bid in this order. A later one may start
// from an earlier one's plan, and spares itself an estimate that cannot beat the best so far.
//
// The rows are interface values, so a program that never encodes links no method's Bid or Append.
var methods = [...]method.Method{
	coded.Stored{},
	coded.Run{},
	coded.Narrow{},
	coded.Wide{},
	coded.Fixed{},
	sparse.Filter{},
	planes.Filter{},
	matches.Filter{},
	matches.InGroup{},
	compact.Method{},
	planes.Rows{},
	decimals.Filter{},
	values.Filter{},
	columns.Filter{},
	fields.Filter{},
}

// byID has the rows of the table by their IDs. An ID that is reserved has nil.
var byID = func() (rows [method.IDs]method.Method) {
	for _, m := range methods {
		rows[m.Info().ID] = m
	}
	return rows
}()

// candidates has the rows that bid, in order, and candidateByID the same by their IDs.
var candidates, candidateByID = func() (rows []method.Candidate, byID [method.IDs]method.Candidate) {
	for _, m := range methods {
		if c, ok := m.(method.Candidate); ok {
			rows, byID[m.Info().ID] = append(rows, c), c
		}
	}
	return rows, byID
}()
