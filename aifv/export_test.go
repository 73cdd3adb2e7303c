package aifv

import "testing"

// SetBatchSize lasts until the test ends. It lets a short input fill many jobs.
func SetBatchSize(t *testing.T, size int) {
	before := batchSize
	t.Cleanup(func() { batchSize = before })
	batchSize = size
}
