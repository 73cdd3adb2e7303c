package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"strings"

	"golang.org/x/sys/cpu"
)

// describeMachine returns what a reader needs to know of the machine and the
// build to judge the speeds.
func describeMachine() string {
	processor := "One core of " + cmp.Or(cpuModel(), "an unknown CPU")
	switch {
	case cpu.X86.HasAVX512VBMI2:
		processor += " with AVX-512 VBMI2"
	case cpu.X86.HasAVX2:
		processor += " with AVX2"
	}
	facts := []string{processor, fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range build.Deps {
			if module.Path == "github.com/klauspost/compress" || module.Path == "github.com/minio/minlz" {
				facts = append(facts, strings.TrimPrefix(module.Path, "github.com/")+" "+module.Version)
			}
		}
		for _, setting := range build.Settings {
			if setting.Key == "-tags" {
				facts = append(facts, "build tags "+setting.Value)
			}
		}
	}
	if godebug := os.Getenv("GODEBUG"); godebug != "" {
		facts = append(facts, "GODEBUG="+godebug)
	}
	return strings.Join(facts, ", ") + "."
}

// cpuModel returns "" if the system does not say.
func cpuModel() string {
	switch runtime.GOOS {
	case "windows":
		return os.Getenv("PROCESSOR_IDENTIFIER")
	case "darwin":
		name, _ := exec.Command("sysctl", "-n", "machdep.cpu.brand_string").Output()
		return strings.TrimSpace(string(name))
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(name)
		}
	}
	return ""
}
