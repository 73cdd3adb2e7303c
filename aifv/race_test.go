//go:build race

package aifv_test

const raceEnabled = true
