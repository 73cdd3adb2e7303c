package main

import (
	"os"
	"os/signal"
	"slices"
	"sync"
)

// A signalHandler removes the temporary files and the progress bar when a
// signal ends the program.
type signalHandler struct {
	caught chan os.Signal // never drained, so it is not empty once a signal has come

	// The lock guards the fields below. Holding it delays the handler.
	sync.Mutex
	temps    map[*tempFile]bool
	progress *progress
}

func handleSignals() *signalHandler {
	// SIGHUP and SIGINT stay ignored if they were at the start, as under nohup.
	// The Go runtime takes over the other signals before main can tell.
	fatal := slices.DeleteFunc(slices.Clone(fatalSignals), signal.Ignored)
	h := &signalHandler{caught: make(chan os.Signal, 1), temps: map[*tempFile]bool{}}
	wake := make(chan os.Signal, 1)
	signal.Notify(wake, fatal...)
	signal.Notify(h.caught, fatal...)
	go func() {
		sig := <-wake
		h.Lock() // never unlocked, so no file is created, renamed or removed after the cleanup
		for temp := range h.temps {
			temp.remove()
		}
		if h.progress != nil {
			h.progress.erase()
		}
		dieOf(sig)
	}()
	return h
}

// blockIfInterrupted never returns if a fatal signal has been sent and may have
// cut the input short. Ctrl-C also ends the program that feeds a pipe, and the early
// end of input that results must not be taken for the end of the data. So the main
// goroutine calls this between reading an input and acting on its end.
func (h *signalHandler) blockIfInterrupted(in *input) {
	if in.info.Mode().IsRegular() {
		return
	}
	flushSignals()
	if len(h.caught) > 0 {
		select {}
	}
}

// clearProgress clears the progress bar, if there is one.
func (h *signalHandler) clearProgress() {
	h.Lock()
	defer h.Unlock()
	if h.progress != nil {
		h.progress.clear(false)
	}
}
