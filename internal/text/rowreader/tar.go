package rowreader

import (
	"archive/tar"
	"bufio"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
)

const tarBlock = 512

// isTarHeader goes by the checksum, as the oldest tars have no magic word.
func isTarHeader(head []byte) bool {
	const sumFrom, sumTo = 148, 156
	if len(head) < tarBlock {
		return false
	}
	stated, err := strconv.ParseInt(strings.Trim(View(head[sumFrom:sumTo]), " \x00"), 8, 64)
	sum := int64(0)
	for i, c := range head[:tarBlock] {
		if sumFrom <= i && i < sumTo {
			c = ' '
		}
		sum += int64(c)
	}
	return err == nil && sum == stated && head[tarBlock-1] == 0
}

// tarArchive queues the members of a tar one at a time, as the stream reaches them.
type tarArchive struct {
	files   *Files
	file    File
	keep    int
	in      *bufio.Reader
	taken   int64 // bytes of in
	members *tar.Reader
	seen    map[string]bool
}

func (f *Files) openTar(file File, stream io.Reader) error {
	t := &tarArchive{files: f, file: file, keep: len(f.closers), in: bufio.NewReaderSize(stream, 64<<10), seen: map[string]bool{}}
	t.members = tar.NewReader(t)
	return t.queueNext()
}

func (t *tarArchive) Read(p []byte) (int, error) {
	n, err := t.in.Read(p)
	t.taken += int64(n)
	return n, err
}

// nextHeader reads on past the end mark: another tar may be joined there, and a
// compression checks its sum only at its own end.
func (t *tarArchive) nextHeader() (*tar.Header, error) {
	if _, err := io.Copy(io.Discard, t.members); err != nil {
		return nil, err
	}
	for {
		before := t.taken
		header, err := t.members.Next()
		switch {
		case errors.Is(err, tar.ErrInsecurePath): // nothing is extracted
			return header, nil
		case !errors.Is(err, io.EOF):
			return header, err
		case t.taken-before < tarBlock:
			return nil, errors.New("it has no end mark")
		}
		if err := skipZeros(t.in); err != nil {
			return nil, err
		}
		t.members = tar.NewReader(t)
	}
}

func (t *tarArchive) queueNext() error {
	for {
		header, err := t.nextHeader()
		switch {
		case errors.Is(err, io.EOF) && len(t.seen) == 0:
			return errors.New("the tar has no files to read")
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return fmt.Errorf("the tar data is damaged or cut short: %w", err)
		}
		member := path.Clean(header.Name)
		wanted, err := t.wants(header, member)
		if err != nil {
			return err
		}
		if wanted {
			t.files.queue(entry{
				name:       t.file.Name + ":" + member,
				containers: append(slices.Clip(t.file.Containers), string(kindTar)),
				partitions: joinPartitions(t.file.Partitions, partitionsOf(member)),
				open:       func() (io.ReadCloser, error) { return io.NopCloser(unpacked{kindTar, t.members}), nil },
				keep:       t.keep,
			}, entry{name: t.file.Name, queueMore: t.queueNext, keep: t.keep})
			return nil
		}
	}
}

func (t *tarArchive) wants(header *tar.Header, member string) (bool, error) {
	if header.Typeflag == tar.TypeDir || header.Typeflag == tar.TypeXGlobalHeader {
		return false, nil
	}
	if err := refuseUnreadTable(member); err != nil {
		return false, err
	}
	if keeper := keeperOf(member); keeper != nil {
		return false, fmt.Errorf("it holds %s, whose log must be read before its files: unpack it first, and give the folder", keeper.what)
	}
	if err := t.refuseReplacement(member); err != nil {
		return false, err
	}
	wanted, mention := judgeName(member, false)
	if wanted && header.Typeflag != tar.TypeReg && header.Typeflag != tar.TypeGNUSparse {
		return false, notPlainFile(member)
	}
	name := t.file.Name + ":" + mention
	if mention != "" && !slices.Contains(lastFew(t.files.PassedOver), name) {
		t.files.PassedOver = append(t.files.PassedOver, name)
	}
	if !wanted {
		return false, nil
	}
	if t.seen[member] {
		return false, heldTwice(member)
	}
	t.seen[member] = true
	return true, nil
}

// refuseReplacement reads a mark of Databricks, which may come after the files that it removes.
func (t *tarArchive) refuseReplacement(member string) error {
	open := func(string) (io.ReadCloser, error) { return io.NopCloser(t.members), nil }
	removed, err := uncommitted(folder{ctx: t.files.ctx, paths: []string{member}, open: open})
	if err == nil && len(removed) > 0 {
		err = fmt.Errorf("its member %s says that some files are replaced: unpack it first, and give the folder", Quote(member))
	}
	return err
}

// lastFew is enough to name a folder once, since its files lie together.
func lastFew(names []string) []string { return names[max(0, len(names)-4):] }

func notPlainFile(member string) error {
	return fmt.Errorf("its member %s is a link or a device, and holds no data of its own: unpack it first", Quote(member))
}

func heldTwice(member string) error {
	return fmt.Errorf("it holds %s twice, and one may replace the other: unpack it first", Quote(member))
}
