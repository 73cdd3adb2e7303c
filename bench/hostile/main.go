//go:build linux

// Hostile feeds the decoders input made to waste their time and memory, and prints
// what each attack cost as a Markdown table. Every run is a process of its own,
// under a cap on its memory.
//
//	go run ./bench/hostile [MEGABYTES...]
//
// The lengths of the input are 100 and 1000 MB unless given.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"strconv"
	"syscall"
	"time"

	"github.com/aifvzip/aifvzip/aifv"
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
	lengths := os.Args[1:]
	if len(lengths) == 0 {
		lengths = []string{"100", "1000"}
	}
	head, rule := "| Input | Outcome |", "|---|---|"
	for _, decoder := range [...]string{"Reader", "ReaderAt"} {
		for _, length := range lengths {
			if n, err := strconv.Atoi(length); err != nil || n < 1 {
				log.Fatalf("hostile: %q is not a number of megabytes", length)
			}
			head, rule = head+fmt.Sprintf(" %s, %s MB |", decoder, length), rule+"--:|"
		}
	}
	fmt.Printf("%s\n%s\n", head, rule)

	for i, a := range attacks {
		outcome := "decodes"
		if a.want != nil {
			outcome = a.want.Error()
		}
		fmt.Printf("| %s | %s |", a.name, outcome)
		for _, random := range [...]bool{false, true} {
			for _, length := range lengths {
				fmt.Printf(" %s |", measure(fmt.Sprint(i, " ", length, " ", random)))
			}
		}
		fmt.Println()
	}
}

// measure runs a job in a child, and returns its time and its peak resident memory.
func measure(job string) string {
	child := exec.Command("/proc/self/exe")
	child.Env, child.Stderr = append(os.Environ(), jobVariable+"="+job), os.Stderr
	start := time.Now()
	if err := child.Run(); err != nil {
		log.Fatalf("hostile: job %s: %v", job, err)
	}
	return fmt.Sprintf("%.2f s, %d MiB", time.Since(start).Seconds(), child.ProcessState.SysUsage().(*syscall.Rusage).Maxrss>>10)
}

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
		decode = readLastByte
	}
	if err := decode(a.input(megabytes * 1e6)); !errors.Is(err, a.want) {
		return fmt.Errorf("%s: got error %v, want %v", a.name, err, a.want)
	}
	return nil
}

func readAll(input *io.SectionReader) error {
	r, err := aifv.NewReaderOptions(bufio.NewReader(input), &aifv.ReaderOptions{MaxSize: maxSize})
	if err == nil {
		_, err = r.WriteTo(io.Discard)
	}
	return err
}

func readLastByte(input *io.SectionReader) error {
	r, err := aifv.NewReaderAt(input, input.Size())
	switch {
	case err != nil || r.Size() == 0:
		return err
	case r.Size() > maxSize:
		return aifv.ErrTooLarge
	}
	_, err = r.ReadAt(make([]byte, 1), r.Size()-1)
	return err
}
