//go:build unix && !linux

package main

import (
	"errors"
	"os"
)

// These stand in for the functions that only Linux has.

func startWriteback(*os.File) {}

func renameExclusive(from, to string) error { return errors.ErrUnsupported }

func readACL(*os.File) ([]byte, error) { return nil, nil }

func writeACL(*os.File, []byte) error { return nil }

func copyUserAttributes(to, from *os.File) error { return nil }

func isOpenForWriting(string) bool { return false }
