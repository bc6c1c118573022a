package parquetrows

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/golang/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/xitongsys/parquet-go/parquet"
)

// The most that the current pages of all columns may hold together.
const maxPageBytes, maxPageValues = 1 << 30, 1 << 25

const errLargePage = unsupported("a page is too large: write the file with smaller row groups, or as CSV")

var errSize = errors.New("a page has an impossible size")

// A column streams the cells of one field, a page at a time.
type column struct {
	field               *parquet.SchemaElement
	format              func(any) string
	spend               func(int64) error
	maxBytes, maxValues int

	chunk      *parquet.ColumnMetaData
	pages      *bufio.Reader
	left       int64 // cells in the pages not yet read
	dictionary []string
	cells      []string
}

// newColumn is given the number of columns, which share the limits.
func newColumn(field *parquet.SchemaElement, columns int, spend func(int64) error) (*column, error) {
	if field.GetNumChildren() > 0 || field.GetRepetitionType() == parquet.FieldRepetitionType_REPEATED {
		return nil, unsupported(fmt.Sprintf("column %q holds lists or records: write the file with plain columns", field.Name))
	}
	return &column{
		field: field, format: formatter(field), spend: spend, pages: bufio.NewReaderSize(nil, 256),
		maxBytes: maxPageBytes / columns, maxValues: maxPageValues / columns,
	}, nil
}

// begin moves to the column's part of a row group.
func (c *column) begin(r io.ReaderAt, chunk *parquet.ColumnMetaData, rows int64) error {
	if chunk.NumValues != rows || chunk.Type != c.field.GetType() || len(chunk.PathInSchema) != 1 || chunk.PathInSchema[0] != c.field.Name {
		return fmt.Errorf("column %q does not fit the schema", c.field.Name)
	}
	start := chunk.DataPageOffset
	if dictionary := chunk.GetDictionaryPageOffset(); dictionary > 0 {
		start = min(start, dictionary)
	}
	c.pages.Reset(io.NewSectionReader(r, start, chunk.TotalCompressedSize))
	c.chunk, c.left, c.dictionary = chunk, rows, nil
	return nil
}

func (c *column) next() (cell string, err error) {
	for len(c.cells) == 0 {
		if err := c.readPage(); err != nil {
			return "", err
		}
	}
	cell, c.cells = c.cells[0], c.cells[1:]
	return cell, nil
}

func (c *column) readPage() error {
	h := parquet.NewPageHeader()
	if err := h.Read(context.Background(), protocol(c.pages, 0)); err != nil {
		return errors.New("a page's header is unreadable")
	}
	size := int(h.UncompressedPageSize)
	if size > c.maxBytes || int(h.CompressedPageSize) > c.maxBytes {
		return errLargePage
	}
	page, err := io.ReadAll(io.LimitReader(c.pages, int64(h.CompressedPageSize)))
	if err != nil || size < 0 || len(page) != int(h.CompressedPageSize) {
		return errSize
	}
	if h.IsSetCrc() && crc32.ChecksumIEEE(page) != uint32(h.GetCrc()) {
		return errors.New("a page's checksum does not match")
	}
	if err := c.spend(int64(size)); err != nil {
		return err
	}
	if h.Type == parquet.PageType_DATA_PAGE_V2 {
		return c.dataV2(h.DataPageHeaderV2, page, size)
	}
	if page, err = decompress(c.chunk.Codec, page, size); err != nil {
		return err
	}
	switch h.Type {
	case parquet.PageType_DICTIONARY_PAGE:
		c.dictionary, err = c.values(parquet.Encoding_PLAIN, page, int(h.DictionaryPageHeader.NumValues))
		return err
	case parquet.PageType_DATA_PAGE:
		var levels []byte
		if c.optional() {
			levels, page = prefixed(page)
		}
		return c.data(h.DataPageHeader.Encoding, levels, page, int(h.DataPageHeader.NumValues))
	}
	return errors.New("a page is of an unknown kind")
}

func (c *column) optional() bool {
	return c.field.GetRepetitionType() == parquet.FieldRepetitionType_OPTIONAL
}

// dataV2 reads a page whose levels are not compressed.
func (c *column) dataV2(h *parquet.DataPageHeaderV2, page []byte, size int) (err error) {
	start := int(h.RepetitionLevelsByteLength)
	end := start + int(h.DefinitionLevelsByteLength)
	levels, values := page[start:end], page[end:]
	if h.IsCompressed && len(values) > 0 {
		if values, err = decompress(c.chunk.Codec, values, size-end); err != nil {
			return err
		}
	}
	return c.data(h.Encoding, levels, values, int(h.NumValues))
}

// data decodes n cells. The levels of an optional column are 0 for a null.
func (c *column) data(e parquet.Encoding, levels, values []byte, n int) (err error) {
	if c.left -= int64(n); n < 0 || c.left < 0 {
		return errSize
	} else if n > c.maxValues {
		return errLargePage
	}
	if !c.optional() {
		c.cells, err = c.values(e, values, n)
		return err
	}
	defined, count := runs(levels, 1, n), 0
	for _, level := range defined {
		count += int(level)
	}
	present, err := c.values(e, values, count)
	if err != nil {
		return err
	}
	c.cells = make([]string, n)
	for i, level := range defined {
		if level > 0 {
			c.cells[i], present = present[0], present[1:]
		}
	}
	return nil
}

// prefixed splits off the bytes whose length comes first.
func prefixed(b []byte) (field, rest []byte) {
	end := 4 + int64(binary.LittleEndian.Uint32(b))
	return b[4:end:end], b[end:]
}

// decompress never unpacks much more than size bytes, and fails unless there are just that many.
func decompress(codec parquet.CompressionCodec, page []byte, size int) (out []byte, err error) {
	switch codec {
	case parquet.CompressionCodec_UNCOMPRESSED:
		out = page
	case parquet.CompressionCodec_SNAPPY:
		if n, _ := snappy.DecodedLen(page); n != size { // Decode meets the same error
			return nil, errSize
		}
		out, err = snappy.Decode(nil, page)
	case parquet.CompressionCodec_GZIP:
		var r *gzip.Reader
		if r, err = gzip.NewReader(bytes.NewReader(page)); err == nil {
			out, err = io.ReadAll(io.LimitReader(r, int64(size)+1))
		}
	case parquet.CompressionCodec_ZSTD:
		const window = 128 << 20 // the largest that the standard levels ask for
		var r *zstd.Decoder
		if r, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(uint64(max(size, window)))); err == nil {
			defer r.Close()
			out, err = r.DecodeAll(page, nil)
		}
	default:
		return nil, unsupported(fmt.Sprintf("%v compression is not read: write the file with snappy, zstd or gzip", codec))
	}
	if err == nil && len(out) != size {
		err = errSize
	}
	return out[:len(out):len(out)], err
}
