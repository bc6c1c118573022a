package parquetrows

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"

	"github.com/apache/thrift/lib/go/thrift"
	"github.com/xitongsys/parquet-go/parquet"
)

const (
	magic     = "PAR1"
	maxFooter = 64 << 20

	// The metadata of the files that cohortfit writes.
	formatKey, format = "cohortfit.format", "1"
	checksumKey       = "cohortfit.sha256" // of all that comes before the footer
)

func readFooter(r *io.SectionReader) (*parquet.FileMetaData, error) {
	var tail [8]byte
	end := r.Size() - int64(len(tail))
	if _, err := r.ReadAt(tail[:], end); err != nil || string(tail[4:]) != magic {
		return nil, errors.New("its end is missing")
	}
	size := int64(binary.LittleEndian.Uint32(tail[:]))
	start := end - size
	if size > maxFooter || start < int64(len(magic)) {
		return nil, errors.New("its footer has an impossible size")
	}
	meta := parquet.NewFileMetaData()
	if err := meta.Read(context.Background(), protocol(bufio.NewReader(io.NewSectionReader(r, start, size)), size)); err != nil {
		return nil, errors.New("its footer is unreadable")
	}
	values := map[string]string{}
	for _, pair := range meta.KeyValueMetadata {
		values[pair.Key] = pair.GetValue()
	}
	if version, ok := values[formatKey]; ok && version != format {
		return nil, unsupported(fmt.Sprintf("it is in format %q, from a newer cohortfit: upgrade to read it", version))
	}
	if want, ok := values[checksumKey]; ok {
		digest := sha256.New()
		if _, err := io.Copy(digest, io.NewSectionReader(r, 0, start)); err != nil {
			return nil, err
		}
		if hex.EncodeToString(digest.Sum(nil)) != want {
			return nil, errors.New("its checksum does not match")
		}
	}
	return meta, nil
}

// protocol decodes Thrift from at most size bytes.
func protocol(r io.Reader, size int64) thrift.TProtocol {
	return &bounded{thrift.NewTCompactProtocolConf(&thrift.StreamTransport{Reader: r}, &thrift.TConfiguration{}), size}
}

// bounded refuses lists with more items than there are bytes, before room is made for them.
type bounded struct {
	thrift.TProtocol
	items int64
}

func (b *bounded) ReadListBegin(ctx context.Context) (thrift.TType, int, error) {
	kind, n, err := b.TProtocol.ReadListBegin(ctx)
	if b.items -= int64(n); n < 0 || b.items < 0 {
		return kind, 0, errors.New("a list is too long")
	}
	return kind, n, err
}
