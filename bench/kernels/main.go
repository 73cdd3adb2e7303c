// Command kernels compares each assembly kernel with its Go twin, and prints a Markdown
// table. It builds the benchmarks named BenchmarkKernel with assembly and without.
//
// By default it times them on this machine. With -model it traces their arm64 builds
// under qemu and gives llvm-mca's cycles instead; see docs/arm64.md.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

const module = "github.com/aifvzip/aifvzip/"

var packages = []string{"bench/kernels", "internal/lz", "internal/filter"}

// A result is one benchmark's figures for one build. Each is a cost for a byte.
type result struct {
	name  string
	costs []float64
}

// A method turns the benchmarks of a test binary into results.
type method struct {
	environment []string // of the build
	columns     []string
	run         func(binary, pattern string) ([]result, error)
}

func main() {
	modelled := flag.Bool("model", false, "model the arm64 kernels, on any Linux machine, and time nothing")
	version := flag.String("llvm", "22", "the `version` in the names of llvm-mc and llvm-mca")
	pattern := flag.String("run", ".", "only the kernels that match this `regexp`")
	flag.Parse()
	log.SetFlags(0)

	m := method{columns: []string{"ns a byte"}, run: measure}
	if *modelled {
		m = modelWith(*version)
	}
	if err := compare(m, "^BenchmarkKernel$/("+*pattern+")"); err != nil {
		log.Fatal("kernels: ", err)
	}
}

func compare(m method, pattern string) error {
	folder, err := os.MkdirTemp("", "kernels")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	binary := filepath.Join(folder, "test.exe")

	fmt.Println("Each cell has assembly / Go, and how many times better the assembly is.")
	fmt.Printf("\n| Kernel | %s |\n|---|%s\n", strings.Join(m.columns, " | "), strings.Repeat("--:|", len(m.columns)))
	for _, name := range packages {
		var builds [2][]result
		// noasm is huff0's name for purego.
		for i, tags := range []string{"", "purego,noasm"} {
			build := exec.Command("go", "test", "-c", "-o", binary, "-tags", tags, module+name)
			build.Env = append(os.Environ(), m.environment...)
			if _, err := output(build); err != nil {
				return err
			}
			if builds[i], err = m.run(binary, pattern); err != nil {
				return err
			}
		}
		for i, assembly := range builds[0] {
			fmt.Println(row(assembly, builds[1][i]))
		}
	}
	return nil
}

func row(assembly, twin result) string {
	text := "| " + strings.NewReplacer(",", ", ", "_", " ").Replace(assembly.name) + " |"
	for i, cost := range assembly.costs {
		text += fmt.Sprintf(" %.2f / %.2f (%.1f×) |", cost, twin.costs[i], twin.costs[i]/cost)
	}
	return text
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
func measure(binary, pattern string) (results []result, err error) {
	text, err := output(exec.Command(binary, "-test.run=^$", "-test.bench="+pattern, "-test.cpu=1", "-test.count=5", "-test.benchtime=20ms"))
	for _, t := range parseTimings(text) {
		if last := len(results) - 1; last >= 0 && results[last].name == t.name {
			results[last].costs[0] = min(results[last].costs[0], t.nanoseconds/t.bytes)
		} else {
			results = append(results, result{t.name, []float64{t.nanoseconds / t.bytes}})
		}
	}
	return results, err
}
