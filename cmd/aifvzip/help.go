package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
)

// helpText fits a screen of 80 by 24 with the next prompt.
const helpText = `Usage: aifvzip [FLAG]... [FILE]...
Replace each FILE by FILE.aifv. With no FILE, or -, filter standard input.

  -d, --decompress  restore files       -1 to -9          --fast to --best (-6)
  -t, --test        check files         -T, --threads N   default: all cores
  -l, --list        sizes; -v: blocks   -m, --trees N     at most N trees, 1-8
      --json        -l for scripts      -B, --block-size SIZE   4K to 4M
  -c, --stdout      write to stdout     --element-size N  1 to 256 bytes
  -o, --output OUT  write to OUT        --no-matches      no string matching
  -k, --keep        do not remove FILE  --no-filters      plain AIFV coding
  -f, --force       overwrite outputs   --format 1        for older readers
  -r, --recursive   enter directories   --index           add a seek index
  -S, --suffix SUF  in place of .aifv   --offset SIZE     extract from this byte
  -q, --quiet       no warnings or bar  --length SIZE     extract so many bytes
  -v, --verbose     sizes and speed     --max-size SIZE   refuse to restore more
  -n, --no-name     ignored; none kept  --no-sync         never wait for disk
  -h, --help        -V, --version       --synchronous     sync even with -k, -o

Levels: 1-3 greedy matching, 4-6 greedy with 2 tables, 7 lazy, 8-9 optimal.
SIZE is bytes, or 256K, 1MiB, 2G (powers of 1024). Exit: 1 error, 2 warning.

Examples: tar -I aifvzip -cf scans.tar.aifv scans     compress a directory
          aifvzip --offset 1G --length 4K big.aifv    print 4 KiB from within
`

// versionText describes a build; info is nil if the program carries none. The
// go command records a module version for go install and, where it can ask
// version control, for go build.
func versionText(info *debug.BuildInfo) string {
	version := "(devel)"
	if info != nil && info.Main.Version != "" {
		version = info.Main.Version
	}
	return fmt.Sprintf("%s %s %s %s/%s\n", programName, version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
