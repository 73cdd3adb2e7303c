// Bench compares aifv with other Go compressors, in size and in speed, and prints
// a Markdown table.
//
// Usage:
//
//	go run ./bench [flags] [files or folders]
//
// With no arguments it measures files of the Go installation and generated
// data. Run it with --help for the flags and the coders.
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"

	"github.com/spf13/pflag"
	"golang.org/x/sys/cpu"
)

// childVariable is set in the process that measures without AVX-512, which hands its
// results to its parent as JSON.
const childVariable = "AIFV_BENCH_CHILD"

func main() {
	runtime.GOMAXPROCS(1) // otherwise a second core would collect a coder's garbage, untimed
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, stdout, stderr io.Writer) error {
	o, err := parseOptions(args, stderr)
	if err != nil {
		return err
	}
	inputs, err := readInputs(o.paths, stderr)
	if err != nil {
		return err
	}
	sections, err := measureAll(inputs, o, stderr)
	if err != nil {
		return err
	}
	if os.Getenv(childVariable) != "" {
		return json.NewEncoder(stdout).Encode(sections)
	}
	if o.withoutAVX512 && cpu.X86.HasAVX512F {
		more, err := measureWithoutAVX512(args, stderr)
		if err != nil {
			return err
		}
		sections = append(sections, more...)
	}
	if _, err := io.WriteString(stdout, report(sections, o)); err != nil || o.chart == "" {
		return err
	}
	return os.WriteFile(o.chart, []byte(chart(sections[0], o.coders)), 0o666)
}

// measureWithoutAVX512 runs this program again, because the kernels are chosen when a
// process starts.
func measureWithoutAVX512(args []string, stderr io.Writer) (sections []section, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	child := exec.Command(self, args...)
	child.Env = append(os.Environ(), childVariable+"=1", "GODEBUG="+os.Getenv("GODEBUG")+",cpu.avx512f=off")
	child.Stderr = stderr
	out, err := child.Output()
	if err == nil {
		err = json.Unmarshal(out, &sections)
	}
	if err != nil {
		return nil, fmt.Errorf("without AVX-512: %w", err)
	}
	for i := range sections {
		sections[i].Title += ", without AVX-512"
	}
	return sections, nil
}
