package main

import (
	"errors"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// aclAttribute is the extended attribute that holds a file's POSIX ACL.
const aclAttribute = "system.posix_acl_access"

// readACL returns a file's ACL, or nil if it has none.
func readACL(file *os.File) ([]byte, error) { return readExtended(file, aclAttribute) }

// writeACL sets a file's ACL. A nil acl removes the one that a new file gets
// from its directory.
func writeACL(file *os.File, acl []byte) error {
	if acl != nil {
		return unix.Fsetxattr(int(file.Fd()), aclAttribute, acl, 0)
	}
	if inherited, err := readACL(file); inherited == nil {
		return err
	}
	return unix.Fremovexattr(int(file.Fd()), aclAttribute)
}

// copyUserAttributes copies the extended attributes of the user namespace. The
// other namespaces hold the system's labels, which it gives to a new file itself.
func copyUserAttributes(to, from *os.File) error {
	names, err := readSized(func(p []byte) (int, error) { return unix.Flistxattr(int(from.Fd()), p) })
	if err != nil {
		return err
	}
	for name := range strings.SplitSeq(string(names), "\x00") {
		if !strings.HasPrefix(name, "user.") {
			continue
		}
		value, err := readExtended(from, name)
		if err == nil {
			err = unix.Fsetxattr(int(to.Fd()), name, value, 0)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func readExtended(file *os.File, name string) ([]byte, error) {
	return readSized(func(p []byte) (int, error) { return unix.Fgetxattr(int(file.Fd()), name, p) })
}

// readSized calls read for the size of a value and then for the value. It returns
// nil if there is none.
func readSized(read func([]byte) (int, error)) ([]byte, error) {
	size, err := read(nil)
	if err == nil && size == 0 || errors.Is(err, unix.ENODATA) || isUnsupported(err) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	value := make([]byte, size)
	if size, err = read(value); err != nil {
		return nil, err
	}
	return value[:size], nil
}
