// Package filter rearranges bytes, reversibly, into parts that code better.
//
// A vector kernel does as much of a job as whole vectors cover and says how much
// that was. Its Go twin does the rest, or all of it where there is no kernel.
package filter
