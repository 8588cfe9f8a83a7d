package source

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

func inUTF16(text string, bigEndian bool) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(text)) {
		if bigEndian {
			u = u<<8 | u>>8
		}
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

func TestEncodings(t *testing.T) {
	const clean = "Montréal\n\nSt. John’s – 1\u00a0000 m²\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, raw := range map[string]string{
		"UTF-8": clean, "mark": "\uFEFF" + clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"Windows-1252": "Montr\xe9al\r\n\r\nSt. John\x92s \x96 1\xa0000 m\xb2\r\n",
		"mixed":        "Montr\xe9al\r\r\nSt. John’s – 1\u00a0000 m\xb2\n",
		"UTF-16LE":     inUTF16("\uFEFF"+crlf, false), "UTF-16BE": inUTF16("\uFEFF"+crlf, true),
		"bare UTF-16LE": inUTF16(clean, false), "bare UTF-16BE": inUTF16(clean, true),
	} {
		// The long form cuts characters and line ends at the ends of buffers.
		for _, copies := range []int{1, 4099} {
			for _, r := range []io.Reader{strings.NewReader(strings.Repeat(raw, copies)), iotest.OneByteReader(strings.NewReader(strings.Repeat(raw, copies)))} {
				if got, err := io.ReadAll(Decode(r)); err != nil || string(got) != strings.Repeat(clean, copies) {
					t.Errorf("%s × %d gives %q, %v", name, copies, Shorten(string(got)), err)
				}
			}
		}
	}
	for raw, want := range map[string]string{"": "", "\uFEFF": "", "\xff\xfe": "", "caf\xe9": "café", "a\r": "a\n", inUTF16("\uFEFF≤🏠", false): "≤🏠"} {
		if got := decode([]byte(raw)); got != want {
			t.Errorf("%q gives %q; want %q", raw, got, want)
		}
	}
}

func TestRead(t *testing.T) {
	if f, err := Read("f", strings.NewReader(strings.Repeat("x", MaxFileSize))); err != nil || len(f.Text) != MaxFileSize {
		t.Errorf("at the limit: %v", err)
	}
	for want, r := range map[string]io.Reader{
		"f:1:1: the file is larger than the limit of 16 MiB": strings.NewReader(strings.Repeat("x", MaxFileSize+1)),
		"f: cannot read it: disk failed":                     iotest.ErrReader(errors.New("disk failed")),
	} {
		if _, err := Read("f", r); err == nil || err.Error() != want {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}
