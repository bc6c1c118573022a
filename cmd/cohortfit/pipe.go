package main

import "io"

// An unheeded output may lose its reader, as in "| head". The command then still finishes and saves its work.
type unheeded struct{ io.Writer }

func (u unheeded) Write(text []byte) (int, error) {
	n, err := u.Writer.Write(text)
	if isClosedPipe(err) {
		return len(text), nil
	}
	return n, err
}
