package grid

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// An archive is the zip file that holds a workbook's parts.
type archive struct {
	name  string
	parts map[string]*zip.File // by lower-case path
	spool *os.File             // a temporary copy of a large pipe
}

// openArchive takes the file whose first bytes, head, have been read from r.
func openArchive(name string, head []byte, r io.Reader) (*archive, error) {
	a := &archive{name: name, parts: map[string]*zip.File{}}
	content, size, err := a.randomAccess(head, r)
	switch {
	case err != nil:
		return a, source.Unreadable(name, err)
	case size > MaxWorkbookSize:
		return a, a.limit("the workbook is larger than the limit of %d MiB", MaxWorkbookSize>>20)
	}
	z, err := zip.NewReader(content, size)
	if err != nil {
		return a, a.damaged(err)
	}
	// A small part may compress very well; only a large one can be a burden.
	const small = 16 << 20
	var unpacked uint64
	for _, part := range z.File {
		a.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
		// Package zip holds each part to the size that it declares.
		unpacked += min(part.UncompressedSize64, 1<<40)
		if unpacked > small && unpacked/MaxExpansion > uint64(size) {
			return a, a.limit("the workbook unpacks to more than the limit of %d times its size", MaxExpansion)
		}
	}
	return a, nil
}

// randomAccess copies a pipe aside, since a zip file's directory is at its end.
func (a *archive) randomAccess(head []byte, r io.Reader) (io.ReaderAt, int64, error) {
	if file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		if at, err := file.Seek(0, io.SeekCurrent); err == nil {
			start := at - int64(len(head))
			end, err := file.Seek(0, io.SeekEnd)
			return io.NewSectionReader(file, start, end-start), end - start, err
		}
	}
	const inMemory = 4 << 20
	buffer := bytes.NewBuffer(head)
	n, err := buffer.ReadFrom(io.LimitReader(r, inMemory))
	if err != nil || n < inMemory {
		return bytes.NewReader(buffer.Bytes()), int64(buffer.Len()), err
	}
	if a.spool, err = os.CreateTemp("", "lintel-*.xlsx"); err != nil {
		return nil, 0, err
	}
	_ = os.Remove(a.spool.Name()) // where an open file can be removed, an interruption leaves nothing
	size, err := io.Copy(a.spool, io.LimitReader(io.MultiReader(buffer, r), MaxWorkbookSize+1))
	return a.spool, size, err
}

func (a *archive) close() error {
	if a.spool == nil {
		return nil
	}
	err := a.spool.Close()
	_ = os.Remove(a.spool.Name())
	return err
}

// maxElementSize bounds the XML of a row, of a text, or of a part that is decoded whole.
const maxElementSize = 32 << 20

// A part is a stream of XML, metered so that no one element can fill memory.
type part struct {
	*xml.Decoder
	archive *archive
	content io.Reader
	budget  int
}

func (a *archive) has(path string) bool { return a.parts[strings.ToLower(path)] != nil }

func (a *archive) open(path string) (*part, error) {
	if !a.has(path) {
		return nil, a.damaged(errors.New("it lacks " + source.Shorten(path)))
	}
	content, err := a.parts[strings.ToLower(path)].Open() // holds nothing that needs closing
	if err != nil {
		return nil, a.damaged(err)
	}
	p := &part{archive: a, content: source.Decode(content), budget: maxElementSize}
	p.Decoder = xml.NewDecoder(p)
	p.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return p, nil
}

func (p *part) Read(b []byte) (int, error) {
	if p.budget < 0 {
		return 0, p.archive.limit("an element of the workbook unpacks to more than the limit of %d MiB", maxElementSize>>20)
	}
	n, err := p.content.Read(b)
	p.budget -= n
	return n, err
}

// finish reads to the end of the part, where its checksum is verified.
func (p *part) finish() error {
	if _, err := io.Copy(io.Discard, p.content); err != nil {
		return p.archive.damaged(err)
	}
	return nil
}

// decode reads a small part whole.
func decode[T any](a *archive, path string) (T, error) {
	var into T
	p, err := a.open(path)
	if err != nil {
		return into, err
	}
	if err := p.Decode(&into); err != nil {
		return into, a.damaged(err)
	}
	return into, p.finish()
}

func (a *archive) limit(format string, limit int) source.Diagnostic {
	return source.Location{File: a.name}.Errorf("limit", format, limit).Hint("save the sheet as CSV, which may have any number of rows")
}

// damaged locates an error of the zip or XML layers.
func (a *archive) damaged(err error) source.Diagnostic {
	if located := (source.Diagnostic{}); errors.As(err, &located) {
		return located
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return source.Location{File: a.name}.Errorf("syntax", "the workbook is damaged or incomplete (%s)", source.Shorten(err.Error()))
}
