package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The exit statuses are gzip's. An error outranks a warning.
const (
	statusOK      = 0
	statusError   = 1
	statusWarning = 2
)

// A fileError is an error, a warning or a note about one file.
type fileError struct {
	name   string
	cause  error
	status int
	shown  verbosity // the lowest verbosity at which it is printed
}

func (e *fileError) Unwrap() error { return e.cause }

func (e *fileError) Error() string {
	return printable(e.name) + ": " + withoutPackage(e.cause)
}

// withoutPackage returns err's message without the name that the library puts first.
func withoutPackage(err error) string { return strings.TrimPrefix(err.Error(), "aifv: ") }

// failure attributes err to the named file, unless err is nil or already a
// fileError. It drops the system's path, which may be that of a temporary file.
func failure(name string, err error) error {
	if err == nil {
		return nil
	}
	if known := new(fileError); errors.As(err, &known) {
		return known
	}
	return &fileError{name, withoutPath(err), statusError, quiet}
}

// warning is a fileError that gives status 2, and that -q hides.
func warning(name, text string) error {
	return &fileError{name, errors.New(text), statusWarning, normal}
}

// stepError puts the step that failed ahead of err, unless err is nil.
func stepError(step string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", step, withoutPath(err))
}

func withoutPath(err error) error {
	switch err := err.(type) {
	case *fs.PathError:
		return err.Err
	case *os.LinkError:
		return err.Err
	}
	return err
}

// report prints err, if there is one, and folds it into the exit status.
func (c *command) report(err error) {
	if err == nil {
		return
	}
	e := &fileError{status: statusError, shown: quiet}
	errors.As(err, &e)
	if c.status != statusError && e.status != statusOK {
		c.status = e.status
	}
	if c.verbosity >= e.shown && !isBrokenPipe(err) {
		fmt.Fprintf(os.Stderr, "%s: %v\n", programName, err)
	}
}

// isSilent reports whether err is a note that neither prints nor sets the status.
func (c *command) isSilent(err error) bool {
	var note *fileError
	return errors.As(err, &note) && note.status == statusOK && c.verbosity < note.shown
}

// printable escapes the parts of a name that could fake a line or control a terminal:
// control characters, direction overrides and bytes that are not UTF-8.
func printable(name string) string {
	if name == "" {
		return `""`
	}
	var out strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		char := name[:size]
		if r == utf8.RuneError && size == 1 || unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			char = strings.Trim(strconv.QuoteToASCII(char), `"`)
		}
		out.WriteString(char)
		name = name[size:]
	}
	return out.String()
}
