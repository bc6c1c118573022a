package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/cohortfit/cohortfit/internal/storage/failpoint"
)

// The faults that a command can meet.
const (
	noFault     = "none"
	failOnce    = "fail"
	fullDisk    = "full" // every write from then on fails
	killed      = "kill"
	interrupted = "interrupt"
	hurried     = "hurried" // interrupted after a slow round, and unable to save its state
	paused      = "pause"   // until standard input ends
)

// faultMet is written to stderr when the fault happens.
const faultMet = "[fault]"

// faultyMain is "faulty FAULT WHERE ARG...": cohortfit, with a fault at a chosen point.
// WHERE counts, from 1, the points that suit the fault. It may also be POINT:N or POINT:FILE.
func faultyMain() {
	fault, where := os.Args[1], os.Args[2]
	os.Args = slices.Delete(os.Args, 1, 3)
	var mu sync.Mutex
	count, hasMet := 0, false
	countOf := map[failpoint.Point]int{}
	failpoint.Reach = func(point failpoint.Point, path string) error {
		mu.Lock()
		defer mu.Unlock()
		isState := slices.Contains([]string{"sampler.json", "checkpoint.json"}, filepath.Base(path))
		if hasMet && point == failpoint.Write && (fault == fullDisk || fault == hurried && isState) {
			return syscall.ENOSPC
		}
		if hasMet || !suits(fault, point, path) {
			return nil
		}
		count++
		countOf[point]++
		hasMet = where == strconv.Itoa(count) || where == fmt.Sprintf("%s:%d", point, countOf[point]) ||
			where == fmt.Sprintf("%s:%s", point, filepath.Base(path))
		if !hasMet {
			return nil
		}
		fmt.Fprintln(os.Stderr, faultMet, fault, point, path)
		return suffer(fault)
	}
	main()
}

func suits(fault string, point failpoint.Point, path string) bool {
	switch fault {
	case failOnce:
		return point != failpoint.Compute && point != failpoint.Round
	case hurried:
		return point == failpoint.Round
	case fullDisk:
		return point == failpoint.Write
	case paused: // never with a lock held, or no other command could go on
		return point == failpoint.Compute || point == failpoint.Round ||
			point == failpoint.Lock && !strings.Contains(path, "earlier-")
	}
	return fault != noFault
}

func suffer(fault string) error {
	self, _ := os.FindProcess(os.Getpid())
	switch fault {
	case killed:
		_ = self.Kill()
		select {}
	case hurried:
		time.Sleep(time.Second) // so that a snapshot is due
		fallthrough
	case interrupted:
		_ = self.Signal(os.Interrupt)
		time.Sleep(20 * time.Millisecond) // for it to arrive
		return nil
	case paused:
		_, _ = io.Copy(io.Discard, os.Stdin)
		return nil
	}
	return syscall.ENOSPC
}
