//go:build linux

// Hostile feeds the decoders input made to waste their time and memory, and prints
// what each attack cost as a Markdown table. Every run is a process of its own,
// under a cap on its memory.
//
//	go run ./bench/hostile [-run REGEXP] [MEGABYTES...]
//
// An attack is repeated until its input or its output has each length, 100 and 1000 MB
// unless given. Its speed is that length over the Reader's CPU time, at the last length.
// A ReaderAt is asked for the end of a frame in each 16 MiB, in random order.
package main

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"syscall"
	"time"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/internal/reference"
)

const (
	// memoryCap is on writable mappings, of which Go's runtime alone reserves some 100 MiB.
	memoryCap = 192 << 20
	maxSize   = 4 << 30
	// jobVariable tells a child process its attack, length and decoder.
	jobVariable = "AIFV_HOSTILE_JOB"
)

func main() {
	log.SetFlags(0)
	if job := os.Getenv(jobVariable); job != "" {
		if err := runJob(job); err != nil {
			log.Fatal(err)
		}
		return
	}
	only := flag.String("run", "", "run only the attacks whose names match this `regexp`")
	flag.Parse()
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal("hostile: ", err)
	}
	lengths := flag.Args()
	if len(lengths) == 0 {
		lengths = []string{"100", "1000"}
	}
	head, rule := "| Input | Format | Outcome |", "|---|--:|---|"
	for _, decoder := range [...]string{"Reader", "ReaderAt"} {
		for _, length := range lengths {
			if n, err := strconv.Atoi(length); err != nil || n < 1 {
				log.Fatalf("hostile: %q is not a number of megabytes", length)
			}
			head, rule = head+fmt.Sprintf(" %s, %s MB |", decoder, length), rule+"--:|"
		}
	}
	fmt.Printf("%s\n%s\n", head, rule)

	var slowest [v4 + 1]struct {
		name  string
		speed float64
	}
	for i, a := range attacks {
		if !pattern.MatchString(a.name) {
			continue
		}
		cells, speed := row(i, lengths)
		outcome := fmt.Sprintf("%.1f MB/s", speed)
		if s := &slowest[a.version]; a.want != nil {
			outcome = a.want.Error()
		} else if s.name == "" || speed < s.speed {
			s.name, s.speed = a.name, speed
		}
		fmt.Printf("| %s | %d | %s |%s\n", a.name, a.version, outcome, cells)
	}
	for version, s := range slowest {
		if s.name != "" {
			fmt.Printf("\nThe slowest of format %d, at %.1f MB/s, is %s.\n", version, s.speed, s.name)
		}
	}
}

// row returns the cells of an attack's times, and the Reader's speed in MB/s.
func row(attack int, lengths []string) (cells string, speed float64) {
	for _, random := range [...]bool{false, true} {
		for _, length := range lengths {
			r := measure(fmt.Sprint(attack, " ", length, " ", random))
			if !random {
				speed = float64(r.bytes) / 1e6 / r.seconds
			}
			cells += fmt.Sprintf(" %.2f s, %d MiB |", r.seconds, r.mebibytes)
		}
	}
	return cells, speed
}

// A result is a job's length, its CPU time, and its peak resident memory.
type result struct {
	bytes     int64
	seconds   float64
	mebibytes int64
}

// measure runs a job in a child.
func measure(job string) (r result) {
	child := exec.Command("/proc/self/exe")
	child.Env, child.Stderr = append(os.Environ(), jobVariable+"="+job), os.Stderr
	out, err := child.Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &r.bytes, &r.seconds)
	}
	if err != nil {
		log.Fatalf("hostile: job %s: %v", job, err)
	}
	r.mebibytes = int64(child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10)
	return r
}

// runJob prints the job's length, and the CPU time that decoding took.
func runJob(job string) error {
	var (
		index     int
		megabytes int64
		random    bool
	)
	if _, err := fmt.Sscan(job, &index, &megabytes, &random); err != nil {
		return err
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: memoryCap, Max: memoryCap}); err != nil {
		return err
	}
	a, decode := attacks[index], readAll
	if random {
		decode = readScattered
	}
	u, length := a.input(megabytes * 1e6)
	start := cpuTime()
	if err := decode(u, u.options(maxSize)); !errors.Is(err, a.want) {
		return fmt.Errorf("%s: got error %v, want %v", a.name, err, a.want)
	}
	fmt.Println(length, (cpuTime() - start).Seconds())
	return nil
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal("hostile: ", err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func readAll(u unit, options *aifv.ReaderOptions) error {
	r, err := aifv.NewReaderOptions(bufio.NewReader(u.input), options)
	if err == nil {
		_, err = io.Copy(io.Discard, r)
	}
	return err
}

// readScattered reads the last byte of a unit in each 16 MiB, in random order. In a full
// group that is the dearest byte to reach.
func readScattered(u unit, options *aifv.ReaderOptions) error {
	r, err := aifv.NewReaderAtOptions(u.input, u.input.Size(), options)
	if err != nil || u.salvage { // a ReaderAt salvages only as it opens
		return err
	}
	stride := int64(reference.MaxGroup)
	if u.size > 0 {
		stride -= stride % int64(u.size)
	}
	for _, i := range rand.Perm(int((r.Size() + stride - 1) / stride)) {
		if _, err := r.ReadAt(make([]byte, 1), min(int64(i+1)*stride, r.Size())-1); err != nil {
			return err
		}
	}
	return nil
}
