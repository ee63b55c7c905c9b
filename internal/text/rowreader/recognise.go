package rowreader

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/store/container"
)

// kind is a container or a format, by its name in messages.
type kind string

const (
	kindText        kind = "text"
	kindGzip        kind = "gzip"
	kindZstd        kind = "zstd"
	kindBzip2       kind = "bzip2"
	kindXZ          kind = "xz"
	kindLZ4         kind = "lz4"
	kindZip         kind = "zip"
	kindTar         kind = "tar"
	kindParquet     kind = "Parquet"
	kindArrowFile   kind = "Arrow file"
	kindArrowStream kind = "Arrow stream"
	kindXML         kind = "XML"
)

var (
	errOffice = errors.New("it is an office document, but no xlsx workbook that can be read (an .xls, .xlsb, .ods or .numbers file, or one with a password): save the sheet as xlsx or CSV")
	errMarkup = errors.New("it is XML or a web page, not a table or a GEXF graph: save the contacts as CSV")
)

// recognise names what head is the start of, or says why that cannot be read.
func recognise(head []byte) (kind, error) {
	starts := func(magics ...string) bool {
		return slices.ContainsFunc(magics, func(magic string) bool { return strings.HasPrefix(View(head), magic) })
	}
	// A header may start with the same letters as a binary format.
	startsBinary := func(magic string) bool {
		return starts(magic) && len(head) > len(magic) && head[len(magic)] < ' ' && head[len(magic)] != '\t'
	}
	switch {
	case isTarHeader(head):
		return kindTar, nil
	case starts("\x1f\x8b"):
		return kindGzip, nil
	case starts("\x28\xb5\x2f\xfd"), len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18": // a skippable frame
		return kindZstd, nil
	case starts("BZh") && len(head) >= 10 && (string(head[4:10]) == "1AY&SY" || head[4] == 0x17):
		return kindBzip2, nil
	case starts("\xfd7zXZ"):
		return kindXZ, nil
	case starts("\x04\x22\x4d\x18"):
		return kindLZ4, nil
	case starts("PK\x03\x04", "PK\x05\x06", "PK\x07\x08PK"):
		return kindZip, nil
	case startsBinary("PAR1"):
		return kindParquet, nil
	case starts("ARROW1\x00\x00"):
		return kindArrowFile, nil
	case starts("\xff\xff\xff\xff"):
		return kindArrowStream, nil
	case starts("\xd0\xcf\x11\xe0"):
		return "", errOffice
	case starts("7z\xbc\xaf", "Rar!\x1a", "\x1f\x9d", "\xff\x06\x00\x00sNaPpY", "\x5d\x00\x00"):
		return "", errors.New("it is packed with 7z, rar, compress, snappy or lzma: unpack it first")
	case starts(container.Magic):
		return "", errors.New("it is a tgcsa file, not a table: \"tgcsa export\" gives its rows")
	}
	for _, other := range [...]struct{ magic, name string }{
		{"Obj\x01", "an Avro file"}, {"FEA1\x00", "a Feather file of version 1"}, {"SQLite format 3\x00", "an SQLite database"},
		{"\x89HDF", "an HDF5 file"}, {"\x93NUMPY", "a NumPy array"}, {"\x80\x04\x95", "a Python pickle"}, {"\x80\x05\x95", "a Python pickle"},
		{"RDX2\n", "R data"}, {"RDX3\n", "R data"}, {"X\n\x00\x00", "R data"}, {"PARE\x15", "an encrypted Parquet file"},
	} {
		if starts(other.magic) {
			return "", unreadFormat(other.name)
		}
	}
	if starts("ORC") && bytes.IndexByte(head, 0) > 0 {
		return "", unreadFormat("an ORC file")
	}
	head = bytes.TrimLeft(bytes.TrimPrefix(head, []byte(byteOrderMark)), " \t\r\n")
	switch {
	case starts("<?xml", "<gexf", "<!--"):
		return kindXML, nil
	case starts("<!DOCTYPE", "<!doctype", "<html", "<graphml"):
		return "", errMarkup
	}
	return kindText, nil
}

func unreadFormat(name string) error {
	return fmt.Errorf("it is %s, which is not read: save the table as Parquet, Arrow or CSV", name)
}
