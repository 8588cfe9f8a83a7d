package source

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode turns a stream of UTF-8, UTF-16 or Windows-1252 into UTF-8 without a byte-order mark, and
// with LF line ends. A byte that is not part of valid UTF-8 is read as Windows-1252 wherever it comes,
// so no look-ahead is needed, and files of both kinds can be joined end to end.
func Decode(r io.Reader) *Decoder { return &Decoder{raw: r} }

// A Decoder settles the encoding at its first read.
type Decoder struct {
	raw, text  io.Reader
	normalizer normalizer
	wide       bool
}

// Recoded reports that what has been read is not plain UTF-8 without a mark.
func (d *Decoder) Recoded() bool { return d.wide || d.normalizer.recoded }

func (d *Decoder) Read(p []byte) (int, error) {
	if d.text == nil {
		const sniffed = 128
		in := bufio.NewReader(d.raw)
		head, err := in.Peek(sniffed)
		if err != nil && err != io.EOF {
			return 0, err
		}
		var r io.Reader = in
		if err != nil { // a terminal would be asked for its end twice
			r = bytes.NewReader(head)
		}
		if order, ok := byteOrder(head); ok {
			r, d.wide = transform.NewReader(r, utf16.UTF16(order, utf16.UseBOM).NewDecoder()), true
		}
		d.text = transform.NewReader(r, &d.normalizer)
	}
	return d.text.Read(p)
}

// byteOrder knows UTF-16 by its mark or, without one, by the zero byte in most Latin characters.
func byteOrder(head []byte) (order utf16.Endianness, ok bool) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	most := len(head) / 4
	switch {
	case bytes.HasPrefix(head, []byte{0xFF, 0xFE}):
		return utf16.LittleEndian, true
	case bytes.HasPrefix(head, []byte{0xFE, 0xFF}), zeros[0] > most && zeros[1] <= most:
		return utf16.BigEndian, true
	}
	return utf16.LittleEndian, zeros[1] > most && zeros[0] <= most
}

// A normalizer repairs Windows-1252 bytes and line ends, and drops a mark at the start of any line.
type normalizer struct {
	afterCR, midLine, recoded bool
}

func (n *normalizer) Reset() { *n = normalizer{} }

func (n *normalizer) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		rest := src[read:]
		if n.afterCR {
			n.afterCR = false
			if rest[0] == '\n' {
				read++
				continue
			}
		}
		if run := plainRun(rest[:min(len(rest), len(dst)-written)]); run > 0 {
			written += copy(dst[written:], rest[:run])
			read += run
			n.midLine = rest[run-1] != '\n'
			continue
		}
		if !atEOF && !utf8.FullRune(rest) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(rest)
		read += size
		switch {
		case r == '\r':
			r, n.afterCR = '\n', true
		case r == utf8.RuneError && size == 1:
			r, n.recoded = charmap.Windows1252.DecodeByte(rest[0]), true
		case r == '\uFEFF' && !n.midLine:
			n.recoded = true
			continue
		}
		written += utf8.EncodeRune(dst[written:], r)
		n.midLine = r != '\n'
	}
	return written, read, nil
}

// plainRun counts the leading bytes that need no change.
func plainRun(text []byte) int {
	for i, b := range text {
		if b >= utf8.RuneSelf || b == '\r' {
			return i
		}
	}
	return len(text)
}

func decode(raw []byte) string {
	if bytes.IndexByte(raw, '\r') < 0 && bytes.IndexByte(raw, 0) < 0 && !bytes.Contains(raw, []byte("\uFEFF")) && utf8.Valid(raw) {
		return string(raw)
	}
	var text strings.Builder
	text.Grow(len(raw))
	_, _ = io.Copy(&text, Decode(bytes.NewReader(raw))) // nothing in memory can fail
	return text.String()
}

// Trim removes the spaces around text, the no-break and zero-width kinds too.
func Trim(s string) string {
	if s == "" || isVisibleASCII(s[0]) && isVisibleASCII(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

func isVisibleASCII(b byte) bool { return ' ' < b && b < utf8.RuneSelf }
