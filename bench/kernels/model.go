package main

import (
	"bufio"
	"debug/elf"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// cpus are llvm-mca's names. It has one model for all of Apple's CPUs, that of the A7.
var cpus = []string{"neoverse-n1", "neoverse-v2", "apple-a7"}

// window is how many instructions, from the middle of a trace, llvm-mca is given.
const window = 24_000

// A trace is the machine code that one pass of a benchmark ran, in order.
type trace []uint32

func modelWith(version string) method {
	return method{
		environment: []string{"GOOS=linux", "GOARCH=arm64", "GOARM64=v8.0", "CGO_ENABLED=0"},
		columns:     append([]string{"Instructions"}, cpus...),
		run: func(binary, pattern string) (results []result, err error) {
			timings, traces, err := runTraced(binary, pattern)
			if err != nil {
				return nil, err
			}
			for i, t := range traces {
				perByte := float64(len(t)) / timings[i].bytes
				costs, err := cyclesPerInstruction(t[max(len(t)-window, 0)/2:][:min(len(t), window)], version)
				if err != nil {
					return nil, err
				}
				r := result{timings[i].name, []float64{perByte}}
				for _, cost := range costs {
					r.costs = append(r.costs, cost*perByte)
				}
				results = append(results, r)
			}
			return results, nil
		},
	}
}

// runTraced runs each benchmark once under qemu.
func runTraced(binary, pattern string) ([]timing, []trace, error) {
	ranges, err := tracedRanges(binary)
	if err != nil {
		return nil, nil, err
	}
	path := binary + ".log"
	qemu := exec.Command("qemu-aarch64", "-d", "in_asm,exec,nochain", "-dfilter", ranges, "-D", path,
		binary, "-test.run=^$", "-test.bench="+pattern, "-test.cpu=1", "-test.benchtime=1x")
	qemu.Env = append(os.Environ(), "GODEBUG=asyncpreemptoff=1")
	text, err := output(qemu)
	if err != nil {
		return nil, nil, err
	}
	timings := parseTimings(text)
	if len(timings) == 0 {
		return nil, nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	traces, err := parseLog(file)
	if err == nil && len(traces) != len(timings) {
		err = fmt.Errorf("qemu's log has %d traces for %d benchmarks", len(traces), len(timings))
	}
	return timings, traces, err
}

// A benchmark's pass lies between these two functions.
const (
	startMark = "testing.(*B).ResetTimer"
	stopMark  = "testing.(*B).StopTimer"
)

var tracedFunction = regexp.MustCompile(`/(stream|filter|lz|huff0)\.|^runtime\.(memmove|memclrNoHeapPointers)`)

// tracedRanges returns the addresses of the functions to trace, in qemu's form.
func tracedRanges(binary string) (string, error) {
	file, err := elf.Open(binary)
	if err != nil {
		return "", err
	}
	defer file.Close()
	symbols, err := file.Symbols()
	var ranges []string
	for _, s := range symbols {
		if elf.ST_TYPE(s.Info) == elf.STT_FUNC && s.Size > 0 && (s.Name == startMark || s.Name == stopMark || tracedFunction.MatchString(s.Name)) {
			ranges = append(ranges, fmt.Sprintf("%#x+%#x", s.Value, s.Size))
		}
	}
	return strings.Join(ranges, ","), err
}

// parseLog reads qemu's log, which lists a block of code when it first meets it, and names
// the block each time that it runs:
//
//	IN: function
//	0x00212640:  f94007e0  ldr      x0, [sp, #8]
//	Trace 3: 0x7fd57043a400 [0000000001009331/0000000000212640/00000001/00080200] function
func parseLog(log io.Reader) (traces []trace, err error) {
	var (
		blocks  = make(map[uint64]trace)
		listed  uint64 // the address of the block being listed, or 0
		current trace
		timing  bool
	)
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		switch line := lines.Text(); {
		case strings.HasPrefix(line, "IN:"):
			listed = 0
		case strings.HasPrefix(line, "0x"):
			var address uint64
			var code uint32
			if _, err := fmt.Sscanf(line, "0x%x: %x", &address, &code); err != nil {
				return nil, fmt.Errorf("qemu's log: %q: %w", line, err)
			}
			if listed == 0 {
				listed, blocks[address] = address, nil
			}
			blocks[listed] = append(blocks[listed], code)
		case strings.HasSuffix(line, startMark):
			current, timing = nil, true
		case !timing || !strings.HasPrefix(line, "Trace"):
		case strings.HasSuffix(line, stopMark):
			traces, timing = append(traces, current), false
		default:
			_, field, _ := strings.Cut(line, "/")
			field, _, _ = strings.Cut(field, "/")
			address, err := strconv.ParseUint(field, 16, 64)
			if err != nil || blocks[address] == nil {
				return nil, fmt.Errorf("qemu's log runs a block that it has not listed: %q", line)
			}
			current = append(current, blocks[address]...)
		}
	}
	return traces, lines.Err()
}

var totalCycles = regexp.MustCompile(`Total Cycles:\s+(\d+)`)

// cyclesPerInstruction returns a figure for each of cpus.
func cyclesPerInstruction(t trace, version string) (costs []float64, err error) {
	var code strings.Builder
	for _, word := range t {
		fmt.Fprintf(&code, "%#x %#x %#x %#x\n", byte(word), byte(word>>8), byte(word>>16), byte(word>>24))
	}
	disassemble := exec.Command("llvm-mc-"+version, "-triple=aarch64", "--disassemble")
	disassemble.Stdin = strings.NewReader(code.String())
	assembly, err := output(disassemble)
	if err != nil {
		return nil, err
	}
	for _, cpu := range cpus {
		// The trace has the instructions of the functions called, so a call itself is cheap.
		mca := exec.Command("llvm-mca-"+version, "-mtriple=aarch64", "-mcpu="+cpu, "-iterations=1", "-call-latency=1", "-all-views=false", "-summary-view")
		mca.Stdin = strings.NewReader(assembly)
		report, err := output(mca)
		if err != nil {
			return nil, err
		}
		match := totalCycles.FindStringSubmatch(report)
		if match == nil {
			return nil, fmt.Errorf("llvm-mca gave no cycles:\n%s", report)
		}
		cycles, _ := strconv.ParseFloat(match[1], 64)
		costs = append(costs, cycles/float64(len(t)))
	}
	return costs, nil
}
