package parquetrows

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/xitongsys/parquet-go/encoding"
	"github.com/xitongsys/parquet-go/parquet"
)

// The decoders in this file make room for no more than the n values that they
// are asked for. They panic if their bytes run out, and table.safely reports it.

// values decodes n values that are not null.
func (c *column) values(e parquet.Encoding, b []byte, n int) ([]string, error) {
	if n > c.maxValues {
		return nil, errLargePage
	}
	cells := make([]string, n)
	if n == 0 {
		return cells, nil
	}
	if e == parquet.Encoding_PLAIN_DICTIONARY || e == parquet.Encoding_RLE_DICTIONARY {
		for i, index := range runs(b[1:], int(b[0]), n) {
			cells[i] = c.dictionary[index]
		}
		return cells, nil
	}
	values, err := c.decode(e, b, n)
	if err != nil {
		return nil, err
	}
	for i := range cells {
		cells[i] = c.format(values[i])
	}
	return cells, nil
}

func (c *column) decode(e parquet.Encoding, b []byte, n int) ([]any, error) {
	values := make([]any, n)
	switch e {
	case parquet.Encoding_PLAIN:
		return c.plain(b, values)
	case parquet.Encoding_BYTE_STREAM_SPLIT:
		joined, width := make([]byte, len(b)), len(b)/n
		for i := range b {
			joined[i%n*width+i/n] = b[i]
		}
		return c.plain(joined, values)
	case parquet.Encoding_RLE: // of booleans
		bits, _ := prefixed(b)
		for i, bit := range runs(bits, 1, n) {
			values[i] = bit == 1
		}
	case parquet.Encoding_DELTA_BINARY_PACKED:
		numbers, _ := deltas(b, n)
		for i, v := range numbers {
			if values[i] = v; c.chunk.Type == parquet.Type_INT32 {
				values[i] = int32(v)
			}
		}
	case parquet.Encoding_DELTA_LENGTH_BYTE_ARRAY:
		return c.texts(make([]int64, n), b, values)
	case parquet.Encoding_DELTA_BYTE_ARRAY:
		shared, rest := deltas(b, n)
		return c.texts(shared, rest, values)
	default:
		return nil, unsupported(fmt.Sprintf("the encoding %v is not read: write the file with the default encodings", e))
	}
	return values, nil
}

func (c *column) plain(b []byte, values []any) ([]any, error) {
	width := int(c.field.GetTypeLength())
	switch c.chunk.Type {
	case parquet.Type_BOOLEAN:
		for i := range values {
			values[i] = bitsAt(b, i, 1) == 1
		}
		return values, nil
	case parquet.Type_BYTE_ARRAY:
		for i := range values {
			var value []byte
			value, b = prefixed(b)
			values[i] = string(value)
		}
		return values, nil
	case parquet.Type_INT32, parquet.Type_FLOAT:
		width = 4
	case parquet.Type_INT64, parquet.Type_DOUBLE:
		width = 8
	case parquet.Type_INT96:
		width = 12
	}
	if width <= 0 || len(b)/width < len(values) {
		return nil, errSize
	}
	return encoding.ReadPlain(bytes.NewReader(b), c.chunk.Type, uint64(len(values)), uint64(width))
}

// texts decodes values that each share some first bytes with the one before.
func (c *column) texts(shared []int64, b []byte, values []any) ([]any, error) {
	lengths, b := deltas(b, len(values))
	last, total := "", 0
	for i, length := range lengths {
		last, b = last[:int32(shared[i])]+string(b[:int32(length)]), b[int32(length):]
		if values[i], total = last, total+len(last); total > c.maxBytes {
			return nil, errLargePage
		}
	}
	return values, c.spend(int64(total))
}

// runs decodes n numbers of the given bit width, which are in runs of repeated or bit-packed ones.
func runs(b []byte, width, n int) []uint32 {
	values := make([]uint32, 0, n)
	for len(values) < n {
		header := uvarint(&b)
		count, left := int(min(header>>1, uint64(n))), n-len(values)
		if header&1 == 0 {
			value := uint32(bitsAt(b, 0, width))
			for range min(count, left) {
				values = append(values, value)
			}
			b = b[(width+7)/8:]
			continue
		}
		for i := range min(count*8, left) {
			values = append(values, uint32(bitsAt(b, i, width)))
		}
		b = b[min(count*width, len(b)):]
	}
	return values
}

// deltas decodes n numbers stored as blocks of bit-packed differences.
func deltas(b []byte, n int) (values []int64, rest []byte) {
	block, parts, total := uvarint(&b), uvarint(&b), uvarint(&b)
	if total != uint64(n) || parts == 0 || block < parts || block > maxPageValues {
		panic(errSize)
	}
	perPart := int(block / parts)
	values = append(make([]int64, 0, n), zigzag(uvarint(&b)))
	for len(values) < n {
		least := zigzag(uvarint(&b))
		widths := b[:parts]
		b = b[parts:]
		for ; len(widths) > 0 && len(values) < n; widths = widths[1:] {
			width := int(widths[0])
			for i := range min(perPart, n-len(values)) {
				values = append(values, values[len(values)-1]+least+int64(bitsAt(b, i, width)))
			}
			b = b[min(perPart*width/8, len(b)):]
		}
	}
	return values, b
}

// bitsAt returns the i-th of the numbers packed in b, lowest bit first.
func bitsAt(b []byte, i, width int) (value uint64) {
	for done := 0; done < width; {
		bit := i*width + done
		value |= uint64(b[bit/8]>>(bit%8)) << done
		done += 8 - bit%8
	}
	return value & (1<<width - 1)
}

func uvarint(b *[]byte) uint64 {
	value, n := binary.Uvarint(*b)
	if n <= 0 {
		panic(errSize)
	}
	*b = (*b)[n:]
	return value
}

func zigzag(u uint64) int64 { return int64(u>>1) ^ -int64(u&1) }
