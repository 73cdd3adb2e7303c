package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"
)

// A batch is committed when it reaches any of these limits.
const (
	maxBatchFiles = 512             // each holds a file descriptor
	maxBatchBytes = 16 << 20        // bounds the disk space that waiting sources take
	maxBatchAge   = 1 * time.Second // bounds the work that a signal discards
)

// syncWorkers is how many files are synced at once. The system serves
// concurrent calls with one journal commit and one flush of the disk's cache.
const syncWorkers = 16

// errCommitFirst means that an input must be tried again after the batch is
// committed, because it involves a file of the batch or may wait for long.
var errCommitFirst = errors.New("the batch must be committed first")

// A batch holds outputs that are complete but still have their temporary names.
// Syncing many files together takes far less time than syncing each in turn.
//
// Nothing is printed while the batch has files. That keeps messages in the order
// of the inputs, and a SIGPIPE from leaving temporary files behind.
type batch struct {
	conversions []*conversion
	directories []*directory // of the outputs that are synced
	bytes       int64
	started     time.Time
}

// A conversion is one input whose output file has been written.
type conversion struct {
	in      *input
	out     *tempFile
	outName string // for messages
	result  result

	sync         bool       // the output must reach the disk
	directory    *directory // set by add if sync is
	removeSource bool

	// An error keeps the source. The warnings are printed only without one.
	err, attributeWarning, sourceWarning error
}

// A directory holds outputs of a batch, and is synced once for all of them.
type directory struct {
	path    string
	info    fs.FileInfo // nil if unknown
	syncErr error
}

func (b *batch) empty() bool { return len(b.conversions) == 0 }

func (b *batch) add(v *conversion) {
	if b.empty() {
		b.started = time.Now()
	}
	b.conversions = append(b.conversions, v)
	b.bytes += max(v.result.Compressed, v.result.Uncompressed)
	if !v.sync {
		return
	}
	path := directoryOf(v.out.path)
	i := slices.IndexFunc(b.directories, func(d *directory) bool { return d.path == path })
	if i < 0 {
		info, _ := os.Stat(path)
		i, b.directories = len(b.directories), append(b.directories, &directory{path: path, info: info})
	}
	v.directory = b.directories[i]
}

// due reports whether to commit the batch, to which a file was just added. An
// output that is not synced has no reason to wait. One that replaces a symbolic
// link must not wait, because that changes the meaning of later paths.
func (b *batch) due() bool {
	last := b.conversions[len(b.conversions)-1]
	return !last.sync || last.out.older != nil && !last.out.older.Mode().IsRegular() ||
		len(b.conversions) >= maxBatchFiles || b.bytes >= maxBatchBytes || time.Since(b.started) >= maxBatchAge
}

// changes reports whether committing may remove or replace the file, or change
// the names in it if it is a directory.
func (b *batch) changes(info fs.FileInfo) bool {
	if info.IsDir() {
		return slices.ContainsFunc(b.directories, func(d *directory) bool { return os.SameFile(info, d.info) })
	}
	return slices.ContainsFunc(b.conversions, func(v *conversion) bool {
		return os.SameFile(info, v.in.info) || os.SameFile(info, v.out.older)
	})
}

// creates reports whether an output will get this name. It misses another
// spelling of the name, which the rename then refuses to overwrite.
func (b *batch) creates(path string) bool {
	return slices.ContainsFunc(b.conversions, func(v *conversion) bool { return v.out.path == path })
}

// commit syncs the outputs, renames them, syncs their directories and removes
// the sources, in that order. A conversion for which a step fails takes no part
// in the later steps. commit empties the batch and returns what it held.
func (b *batch) commit(signals *signalHandler) []*conversion {
	// Once all the files are on their way, the first sync waits for most of them.
	forEachParallel(len(b.conversions), func(i int) {
		if v := b.conversions[i]; v.sync {
			startWriteback(v.out.file)
		}
	})
	forEachParallel(len(b.conversions), func(i int) {
		v := b.conversions[i]
		if v.sync {
			v.err = stepError("cannot sync", syncFile(v.out.file))
		}
		if v.err == nil {
			v.err = stepError("cannot close", v.out.file.Close())
		}
	})

	// A signal waits from here on, so that it finds each source either
	// untouched or fully replaced.
	signals.Lock()
	defer signals.Unlock()
	for _, v := range b.conversions {
		if v.err == nil {
			v.err = v.out.rename()
		}
		if v.err != nil {
			v.out.remove()
		}
	}
	forEachParallel(len(b.directories), func(i int) {
		d := b.directories[i]
		d.syncErr = stepError("cannot sync its directory", syncDirectory(d.path))
	})
	forEachParallel(len(b.conversions), func(i int) {
		v := b.conversions[i]
		if v.err == nil && v.sync {
			v.err = v.directory.syncErr
		}
		if v.err == nil && v.removeSource {
			v.sourceWarning = v.in.remove()
		}
	})
	done := b.conversions
	*b = batch{}
	return done
}

// forEachParallel calls f(0) to f(n-1) on up to syncWorkers goroutines, the
// caller's among them.
func forEachParallel(n int, f func(i int)) {
	work := func(first int) {
		for i := first; i < n; i += syncWorkers {
			f(i)
		}
	}
	var workers sync.WaitGroup
	for first := 1; first < min(n, syncWorkers); first++ {
		workers.Go(func() { work(first) })
	}
	work(0)
	workers.Wait()
}

// syncFile puts a file on disk, unless its file system has no such operation,
// as is true of some network and FUSE mounts.
func syncFile(file *os.File) error {
	if err := file.Sync(); !isUnsupported(err) {
		return err
	}
	return nil
}
