package rowreader

import (
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"
)

const (
	workbookPath = "xl/workbook.xml"
	// The parts that are held in memory have a limit once unpacked. Sheets are streamed.
	maxSharedStrings = 1 << 30
	maxWorkbookPart  = 128 << 20
	// No part above smallPart may unpack to more than maxExpansion times its size. Real ones reach a few dozen.
	maxExpansion = 200
	smallPart    = 32 << 20
)

// workbook is what the sheets of an xlsx file share.
type workbook struct {
	zip      *zipArchive
	sheets   []sheet
	from1904 bool
	styles   []numberStyle
	strings  []byte
	ends     []uint32 // of each shared string
}

type sheet struct {
	name, path string
	hidden     bool
}

// openWorkbook gives a sheet as comma-separated text, so that titles and headers are found as in any other.
func (f *Files) openWorkbook(file *File, z *zipArchive) error {
	book, err := readWorkbook(z)
	if err != nil {
		return err
	}
	chosen, others, err := book.choose(f.config.Sheet)
	if err != nil {
		return err
	}
	content, err := book.open(chosen.path)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, content)
	var dialect Dialect
	if err := dialect.SetDelimiter("comma"); err != nil {
		return err
	}
	rows := &sheetText{book: book, name: chosen.name, hiddenSheets: others, xml: newXMLReader(content), text: []byte(byteOrderMark)}
	file.origin = rows
	file.Table, err = openText(cancellable{f.ctx, rows}, dialect)
	return err
}

func readWorkbook(z *zipArchive) (*workbook, error) {
	b := &workbook{zip: z}
	targets, parts := map[string]string{}, map[string]string{} // of worksheets by id; of the rest by type
	err := b.readPart("xl/_rels/workbook.xml.rels", maxWorkbookPart, func(_ *xmlReader, e element) error {
		target, absolute := strings.CutPrefix(e.attr("Target"), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		kind := path.Base(e.attr("Type"))
		if kind == "worksheet" {
			targets[e.attr("Id")] = target
		} else if z.members[target] != nil {
			parts[kind] = target
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = b.readPart(workbookPath, maxWorkbookPart, func(_ *xmlReader, e element) error {
		if e.Name.Local == "workbookPr" {
			b.from1904 = b.from1904 || e.isSet("date1904")
		}
		target := targets[e.attr("id")]
		if e.Name.Local == "sheet" && target != "" {
			b.sheets = append(b.sheets, sheet{e.attr("name"), target, strings.HasSuffix(strings.ToLower(e.attr("state")), "hidden")})
		}
		return nil
	})
	if err == nil && parts["styles"] != "" {
		err = b.readStyles(parts["styles"])
	}
	if err == nil && parts["sharedStrings"] != "" {
		err = b.readStrings(parts["sharedStrings"])
	}
	return b, err
}

// open trusts the size that a part states, as package zip refuses one that is longer.
func (b *workbook) open(name string) (io.ReadCloser, error) {
	member := b.zip.members[name]
	if member != nil && member.UncompressedSize64 > smallPart && member.UncompressedSize64/maxExpansion > member.CompressedSize64 {
		return nil, fmt.Errorf("%s unpacks to more than the limit of %d times its size: save the sheet as CSV", Quote(name), maxExpansion)
	}
	return b.zip.open(name)
}

// readPart visits the elements of a part.
func (b *workbook) readPart(name string, limit uint64, visit func(*xmlReader, element) error) error {
	member := b.zip.members[name]
	if member != nil && member.UncompressedSize64 > limit {
		return fmt.Errorf("the workbook's part %s unpacks to more than the limit of %d MiB: save the sheet as CSV", Quote(name), limit>>20)
	}
	content, err := b.open(name)
	if err == nil {
		defer content.Close()
		x := newXMLReader(content)
		err = x.each(func(e element) error { return visit(x, e) })
	}
	if err != nil {
		return fmt.Errorf("the workbook's part %s cannot be read: %w", Quote(name), err)
	}
	return nil
}

func (b *workbook) readStrings(name string) error {
	var text []byte
	return b.readPart(name, maxSharedStrings, func(x *xmlReader, e element) (err error) {
		if e.Name.Local == "si" {
			text, err = appendRichText(text[:0], x)
			b.strings = append(b.strings, text...)
			b.ends = append(b.ends, uint32(len(b.strings)))
		}
		return err
	})
}

func (b *workbook) sharedString(number []byte) ([]byte, error) {
	i, err := strconv.Atoi(View(number))
	if err != nil || i < 0 || i >= len(b.ends) {
		return nil, fmt.Errorf("the workbook has no text number %s", Quote(View(number)))
	}
	if i == 0 {
		return b.strings[:b.ends[0]], nil
	}
	return b.strings[b.ends[i-1]:b.ends[i]], nil
}

// appendRichText joins the runs of a text, without the guides to its pronunciation.
func appendRichText(dst []byte, x *xmlReader) ([]byte, error) {
	err := x.each(func(e element) (err error) {
		switch e.Name.Local {
		case "t":
			dst, err = x.appendText(dst)
		case "rPh":
			err = x.skip()
		}
		return err
	})
	return unescapeOffice(dst), err
}

// choose returns the sheet that is named, or else the only one with data, and then the hidden ones that it passed over.
func (b *workbook) choose(name string) (_ sheet, hidden []sheet, _ error) {
	if name != "" {
		return b.named(name)
	}
	var visible []sheet
	for _, s := range b.sheets {
		filled, err := b.holdsData(s)
		if err != nil {
			return sheet{}, nil, err
		}
		if filled && s.hidden {
			hidden = append(hidden, s)
		} else if filled {
			visible = append(visible, s)
		}
	}
	if len(visible) == 0 {
		visible, hidden = hidden, nil
	}
	switch {
	case len(visible) == 1:
		return visible[0], hidden, nil
	case len(visible) > 1:
		return sheet{}, nil, fmt.Errorf("the workbook has data in %d sheets, %s: choose one, as with --sheet %s", len(visible), sheetNames(visible), Quote(visible[0].name))
	case len(b.sheets) == 0:
		return sheet{}, nil, errors.New("the workbook has no sheets")
	}
	return b.sheets[0], nil, nil
}

func (b *workbook) named(name string) (sheet, []sheet, error) {
	at := slices.IndexFunc(b.sheets, func(s sheet) bool { return strings.EqualFold(strings.TrimSpace(s.name), strings.TrimSpace(name)) })
	position, err := strconv.Atoi(name)
	if at < 0 && err == nil && position <= len(b.sheets) {
		at = position - 1
	}
	if at < 0 {
		return sheet{}, nil, fmt.Errorf("--sheet %s: the workbook has no such sheet, only %s", Quote(name), sheetNames(b.sheets))
	}
	return b.sheets[at], nil, nil
}

func sheetNames(sheets []sheet) string {
	const most = 60
	var names []string
	for _, s := range sheets[:min(len(sheets), most)] {
		names = append(names, Quote(s.name))
	}
	return strings.Join(names, ", ")
}

func (b *workbook) holdsData(s sheet) (bool, error) {
	content, err := b.open(s.path)
	if err != nil {
		return false, err
	}
	defer content.Close()
	rows := &sheetText{book: b, name: s.name, xml: newXMLReader(content)}
	_, err = rows.Read(make([]byte, 1))
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	return true, err
}
