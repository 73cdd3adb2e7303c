package main

import (
	"os"
	"os/signal"
	"slices"
	"sync"
)

// interrupts tidies up when a signal ends the program.
type interrupts struct {
	caught chan os.Signal // never drained: not empty once the end is near

	sync.Mutex // held while changing what there is to tidy
	draft      *draft
	progress   *progress
}

func catchInterrupts() *interrupts {
	// What nohup or a shell has set to be ignored stays ignored.
	signals := slices.DeleteFunc(slices.Clone(fatalSignals), signal.Ignored)
	i := &interrupts{caught: make(chan os.Signal, 1)}
	wake := make(chan os.Signal, 1)
	signal.Notify(wake, signals...)
	signal.Notify(i.caught, signals...)
	go func() {
		sig := <-wake
		i.Lock() // for good, so that nothing more is made or named
		if i.draft != nil {
			i.draft.remove()
		}
		if i.progress != nil {
			i.progress.erase()
		}
		dieOf(sig)
	}()
	return i
}

// yield never returns if a signal has come. Ctrl-C also ends the program that
// feeds a pipe, and the early end of input must not pass for the real one.
func (i *interrupts) yield() {
	flushSignals()
	if len(i.caught) > 0 {
		select {}
	}
}
