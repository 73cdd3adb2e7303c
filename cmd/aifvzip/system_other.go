//go:build unix && !linux

package main

import (
	"errors"
	"os"
)

// These stand in for the functions of system_linux.go on other Unix systems.

func startWriteback(*os.File) {}

func growPipe(*os.File) {}

func renameExclusive(from, to string) error { return errors.ErrUnsupported }

func readACL(*os.File) ([]byte, error) { return nil, nil }

func writeACL(*os.File, []byte) error { return nil }
