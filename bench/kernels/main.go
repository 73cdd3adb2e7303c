// Command kernels compares each assembly kernel with its Go twin, and prints a Markdown
// table. It builds the benchmarks named BenchmarkKernel with assembly and without, in every
// package that has assembly for this machine, and times them.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

const module = "github.com/aifvzip/aifvzip/"

// A result is one benchmark's best time for one build, in nanoseconds a byte.
type result struct {
	name string
	cost float64
}

func main() {
	pattern := flag.String("run", ".", "only the kernels that match this `regexp`")
	flag.Parse()
	log.SetFlags(0)
	if err := compare("^BenchmarkKernel$/(" + *pattern + ")"); err != nil {
		log.Fatal("kernels: ", err)
	}
}

func compare(pattern string) error {
	withAssembly, err := output(exec.Command("go", "list", "-f", "{{if .SFiles}}{{.ImportPath}}{{end}}", module+"..."))
	if err != nil {
		return err
	}
	fmt.Print("| Kernel | Assembly, ns a byte | Go | Gain |\n|---|--:|--:|--:|\n")
	// The benchmarks of the streams are in this package, beside huff0's.
	for _, name := range append([]string{module + "bench/kernels"}, strings.Fields(withAssembly)...) {
		assembly, err := measure(name, "", pattern)
		if err != nil {
			return err
		}
		twins, err := measure(name, "purego,noasm", pattern) // noasm is huff0's name for purego
		if err != nil {
			return err
		}
		for i := range assembly {
			fmt.Println(row(assembly[i], twins[i]))
		}
	}
	return nil
}

func row(assembly, twin result) string {
	name := strings.NewReplacer(",", ", ", "_", " ").Replace(assembly.name)
	return fmt.Sprintf("| %s | %.2f | %.2f | %.1f× |", name, assembly.cost, twin.cost, twin.cost/assembly.cost)
}

// output runs a command, and returns what it printed or an error that has it all.
func output(command *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	stdout, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", command.Args[0], err, stdout, &stderr)
	}
	return string(stdout), nil
}

// A timing is a line of a benchmark's output.
type timing struct {
	name               string
	nanoseconds, bytes float64
}

var timingLine = regexp.MustCompile(`(?m)^BenchmarkKernel/(\S+)\s+\d+\s+([\d.]+) ns/op\s+([\d.]+) bytes/op`)

func parseTimings(text string) (timings []timing) {
	for _, match := range timingLine.FindAllStringSubmatch(text, -1) {
		t := timing{name: match[1]}
		t.nanoseconds, _ = strconv.ParseFloat(match[2], 64)
		t.bytes, _ = strconv.ParseFloat(match[3], 64)
		timings = append(timings, t)
	}
	return timings
}

// measure gives each benchmark's best time of several.
func measure(pkg, tags, pattern string) (results []result, err error) {
	text, err := output(exec.Command("go", "test", "-tags="+tags, "-run=^$", "-bench="+pattern, "-cpu=1", "-count=5", "-benchtime=20ms", pkg))
	for _, t := range parseTimings(text) {
		if last := len(results) - 1; last >= 0 && results[last].name == t.name {
			results[last].cost = min(results[last].cost, t.nanoseconds/t.bytes)
		} else {
			results = append(results, result{t.name, t.nanoseconds / t.bytes})
		}
	}
	return results, err
}
