//go:build !amd64 || purego

package compact

import "github.com/aifvzip/aifvzip/internal/lz"

// readUsual has no kernel here, so it leaves every sequence to readSequences.
func readUsual(_ *reader, _ *[kinds]*code, _, _ []byte, at int, _ *lz.Recent) int { return at }
