package main

import (
	"errors"

	"golang.org/x/sys/windows"
)

// isClosedPipe reports whether a write failed because its reader has gone. Windows says so in three ways.
func isClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_NO_DATA) || // "The pipe is being closed", the usual one
		errors.Is(err, windows.ERROR_BROKEN_PIPE) ||
		errors.Is(err, windows.ERROR_PIPE_NOT_CONNECTED)
}
