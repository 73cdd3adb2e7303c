package main

import (
	"os"
	"os/signal"
	"slices"
	"sync"
)

// signals tidies up when a signal ends the program.
type signalHandler struct {
	caught chan os.Signal // never drained: not empty once the end is near

	sync.Mutex // held while changing what there is to tidy
	temp       *tempFile
	progress   *progress
}

func handleSignals() *signalHandler {
	// What nohup or a shell has set to be ignored stays ignored.
	fatal := slices.DeleteFunc(slices.Clone(fatalSignals), signal.Ignored)
	i := &signalHandler{caught: make(chan os.Signal, 1)}
	wake := make(chan os.Signal, 1)
	signal.Notify(wake, fatal...)
	signal.Notify(i.caught, fatal...)
	go func() {
		sig := <-wake
		i.Lock() // for good, so that nothing more is made or named
		if i.temp != nil {
			i.temp.remove()
		}
		if i.progress != nil {
			i.progress.erase()
		}
		dieOf(sig)
	}()
	return i
}

// blockIfSignaled never returns if a signal has come. Ctrl-C also ends the program that
// feeds a pipe, and the early end of input must not pass for the real one.
func (i *signalHandler) blockIfSignaled() {
	flushSignals()
	if len(i.caught) > 0 {
		select {}
	}
}
