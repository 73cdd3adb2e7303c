//go:build !purego

package crc32c

import "testing"

// Every CPU that can fold has the stripes too, which the other test then never reaches.
func TestStripesMatchTheStandardLibrary(t *testing.T) {
	defer func(had bool) { useFolding = had }(useFolding)
	useFolding = false
	TestUpdateMatchesTheStandardLibrary(t)
}
