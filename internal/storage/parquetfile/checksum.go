package parquetfile

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
)

// HasOwnChecksum reports whether a file's footer holds the checksum of all
// that comes before it, as it does when a Writer closes it.
func HasOwnChecksum(content []byte) bool {
	const lengthSize = 4 // bytes that give the footer's length
	rest, isParquet := bytes.CutSuffix(content, []byte(magic))
	if !isParquet || len(rest) < lengthSize {
		return false
	}
	footerEnd := len(rest) - lengthSize
	footerSize := int64(binary.LittleEndian.Uint32(rest[footerEnd:]))
	if footerSize > int64(footerEnd) {
		return false
	}
	footerStart := footerEnd - int(footerSize)
	sum := sha256.Sum256(rest[:footerStart])
	return bytes.Contains(rest[footerStart:], []byte(hex.EncodeToString(sum[:])))
}
