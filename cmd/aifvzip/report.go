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

// A problem is something to tell the user about one file.
type problem struct {
	name   string
	cause  error
	status int
	shown  verbosity // the least at which it is printed
}

func (p *problem) Unwrap() error { return p.cause }

func (p *problem) Error() string {
	return printable(p.name) + ": " + strings.TrimPrefix(p.cause.Error(), "aifv: ")
}

// failure blames the named file for err, unless err is nil or already a
// problem. It drops the system's path, which may be that of a temporary file.
func failure(name string, err error) error {
	if err == nil {
		return nil
	}
	if known := new(problem); errors.As(err, &known) {
		return known
	}
	return &problem{name, withoutPath(err), statusError, quiet}
}

// warning is a problem that gives status 2, and that -q hides.
func warning(name, text string) error {
	return &problem{name, errors.New(text), statusWarning, normal}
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
	p := &problem{status: statusError, shown: quiet}
	errors.As(err, &p)
	if c.status != statusError && p.status != statusOK {
		c.status = p.status
	}
	if c.verbosity >= p.shown && !isBrokenPipe(err) {
		fmt.Fprintf(os.Stderr, "%s: %v\n", programName, err)
	}
}

// printable escapes what in a name could forge a line or drive a terminal:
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
