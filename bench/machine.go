package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"
)

// describeMachine returns what a reader needs to know of the machine and the
// build to judge the speeds.
func describeMachine() []string {
	lines := []string{"CPU: " + cmp.Or(cpuModel(), "unknown")}
	if runtime.GOARCH == "amd64" {
		x := &cpu.X86
		lines = append(lines, fmt.Sprintf("CPU features: BMI2 %s, AVX2 %s, AVX-512 F %s, BW %s, VBMI %s, VBMI2 %s",
			yesNo(x.HasBMI2), yesNo(x.HasAVX2), yesNo(x.HasAVX512F), yesNo(x.HasAVX512BW), yesNo(x.HasAVX512VBMI), yesNo(x.HasAVX512VBMI2)))
	}
	versions := fmt.Sprintf("Go: %s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH)
	var tags []string
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range build.Settings {
			if setting.Key == "-tags" {
				tags = strings.Split(setting.Value, ",")
			}
		}
		for _, module := range build.Deps {
			if module.Path == "github.com/klauspost/compress" {
				versions += ", klauspost/compress " + module.Version
			}
		}
	}
	lines = append(lines, versions, fmt.Sprintf("Build tags: purego %s, noasm %s",
		yesNo(slices.Contains(tags, "purego")), yesNo(slices.Contains(tags, "noasm"))))
	if godebug := os.Getenv("GODEBUG"); godebug != "" {
		lines = append(lines, "GODEBUG: "+godebug)
	}
	return lines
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
