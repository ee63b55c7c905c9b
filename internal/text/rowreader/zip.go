package rowreader

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/ulikunitz/xz/lzma"
)

// The methods of compression that package zip lacks.
const (
	zipBzip2   = 12
	zipLZMA    = 14
	zipOldZstd = 20
	zipZstd    = 93
	zipXZ      = 95
)

// zipArchive is the files of a zip, by clean paths.
type zipArchive struct {
	paths   []string
	members map[string]*zip.File
	opening *zip.File // for a decompressor, which is not told its member
}

func readZip(whole *io.SectionReader) (*zipArchive, error) {
	reader, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return nil, fmt.Errorf("the zip data is damaged or cut short: %w", err)
	}
	reader.RegisterDecompressor(zip.Deflate, func(in io.Reader) io.ReadCloser { return flate.NewReader(bufio.NewReaderSize(in, 64<<10)) })
	for method, kind := range map[uint16]kind{zipBzip2: kindBzip2, zipOldZstd: kindZstd, zipZstd: kindZstd, zipXZ: kindXZ} {
		reader.RegisterDecompressor(method, func(in io.Reader) io.ReadCloser {
			out, _, err := unpack(kind, in)
			if err != nil {
				return io.NopCloser(brokenStream{err})
			}
			return out
		})
	}
	z := &zipArchive{members: map[string]*zip.File{}}
	for _, member := range reader.File {
		name := strings.ReplaceAll(member.Name, `\`, "/") // as some Windows tools write it
		if strings.HasSuffix(name, "/") || member.FileInfo().IsDir() {
			continue
		}
		name = strings.TrimPrefix(path.Clean(name), "/")
		if z.members[name] != nil {
			return nil, heldTwice(name)
		}
		z.paths, z.members[name] = append(z.paths, name), member
	}
	reader.RegisterDecompressor(zipLZMA, func(in io.Reader) io.ReadCloser { return io.NopCloser(z.unpackLZMA(in)) })
	return z, nil
}

func (z *zipArchive) open(name string) (io.ReadCloser, error) {
	member := z.members[name]
	switch {
	case member == nil:
		return nil, fmt.Errorf("%s is missing", Quote(name))
	case member.Flags&1 != 0:
		return nil, errors.New("the zip has a password: unpack it first")
	case member.Mode()&fs.ModeSymlink != 0:
		return nil, notPlainFile(name)
	}
	z.opening = member
	content, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("the zip uses compression method %d, which is not read (9 is Deflate64, 98 is PPMd): unpack it first", member.Method)
	}
	if err != nil {
		return nil, fmt.Errorf("the zip data is damaged: %w", noEOF(err))
	}
	return readCloser{unpacked{kindZip, content}, content}, nil
}

// unpackLZMA gives a member the header of an .lzma file, which unlike the zip's own holds the size.
func (z *zipArchive) unpackLZMA(in io.Reader) io.Reader {
	const versionAndLength, properties, hasEndMark = 4, 5, 2
	header := make([]byte, versionAndLength+properties)
	if _, err := io.ReadFull(in, header); err != nil {
		return brokenStream{noEOF(err)}
	}
	size := z.opening.UncompressedSize64
	if z.opening.Flags&hasEndMark != 0 {
		size = ^uint64(0)
	}
	header = binary.LittleEndian.AppendUint64(header[versionAndLength:], size)
	out, err := lzma.NewReader(bufio.NewReaderSize(io.MultiReader(bytes.NewReader(header), in), 64<<10))
	if err != nil {
		return brokenStream{noEOF(err)}
	}
	return out
}

// brokenStream delays an error for a caller that can take none.
type brokenStream struct{ err error }

func (b brokenStream) Read([]byte) (int, error) { return 0, b.err }

// openZip opens a workbook, or queues the members of any other zip.
func (f *Files) openZip(file *File, whole *io.SectionReader) error {
	z, err := readZip(whole)
	if err != nil {
		return err
	}
	if z.members[workbookPath] != nil {
		return f.openWorkbook(file, z)
	}
	if slices.ContainsFunc(z.paths, func(name string) bool {
		return name == "[Content_Types].xml" || name == "mimetype" || strings.HasSuffix(name, ".iwa")
	}) {
		return errOffice
	}
	listing, err := ListFolder(f.ctx, z.paths, z.open, f.config.TempDir)
	if err != nil {
		return err
	}
	for _, name := range listing.PassedOver {
		f.PassedOver = append(f.PassedOver, file.Name+":"+name)
	}
	if len(listing.Members) == 0 {
		return errors.New("the zip has no files to read")
	}
	for _, member := range slices.Backward(listing.Members) {
		f.queue(entry{
			name:       file.Name + ":" + member.Path,
			containers: append(slices.Clip(file.Containers), string(kindZip)),
			partitions: joinPartitions(file.Partitions, member.Partitions),
			open:       func() (io.ReadCloser, error) { return z.open(member.Path) },
			keep:       len(f.closers),
		})
	}
	return nil
}
