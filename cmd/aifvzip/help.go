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
  -c, --stdout      write to stdout     --element-size N  1, 2, 3, 4 or 8 bytes
  -o, --output OUT  write to OUT        --no-filters      plain AIFV coding
  -k, --keep        do not remove FILE  --index           add a seek index
  -f, --force       overwrite outputs   --offset SIZE     extract from this byte
  -r, --recursive   enter directories   --length SIZE     extract so many bytes
  -S, --suffix SUF  in place of .aifv   --max-size SIZE   refuse to restore more
  -q, --quiet       no warnings or bar  -n, --no-name     ignored; none is kept
  -v, --verbose     sizes and speed     -h, --help        -V, --version

SIZE is bytes, or 256K, 1MiB, 2G (powers of 1024). Exit: 1 error, 2 warning.

Examples:
  aifvzip -k weights.bin                      write weights.bin.aifv
  aifvzip -d weights.bin.aifv                 get weights.bin back
  tar -I aifvzip -cf scans.tar.aifv scans     compress a directory
  aifvzip --offset 1G --length 4K big.aifv    print 4 KiB from the middle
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
