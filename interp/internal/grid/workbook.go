package grid

import (
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"
)

// A workbook holds what the cells of its sheets refer to.
type workbook struct {
	*archive
	sheets  []sheetEntry // the visible ones
	texts   sharedTexts
	formats []format // by style
	// from1904 says that dates count from 1904, not 1900.
	from1904 bool
	// uncalculated says that the program that wrote it asks for every formula to be worked out.
	uncalculated bool
}

type sheetEntry struct{ name, path string }

func openWorkbook(name string, head []byte, r io.Reader, o Options) (reader *Reader, err error) {
	a, err := openArchive(name, head, r)
	defer func() {
		if err != nil {
			_ = a.close() // the first error is the one to tell
		}
	}()
	if err != nil {
		return nil, err
	}
	w := &workbook{archive: a}
	if err := w.load(); err != nil {
		return nil, err
	}
	if reader, err = w.chooseSheet(o); err != nil {
		return nil, err
	}
	reader.close = a.close
	return reader, nil
}

// chooseSheet opens the first sheet among those with the most expected headers.
func (w *workbook) chooseSheet(o Options) (*Reader, error) {
	var best *Reader
	mostKnown := -1
	for _, entry := range w.sheets {
		p, err := w.open(entry.path)
		if err != nil {
			return nil, err
		}
		s := &sheet{workbook: w, xml: p, origin: &origin{form: Workbook, file: w.name}}
		if len(w.sheets) > 1 {
			s.origin.sheet = entry.name
		}
		rows, err := sample(s, headerSearch)
		if len(rows) == 0 {
			if errors.Is(err, io.EOF) {
				continue
			}
			return nil, err
		}
		if header, known := findHeader(rows, o); known > mostKnown {
			best, mostKnown = newReader(rows, header, s, err, o), known
		}
		if o.Known == nil {
			break
		}
	}
	if best == nil {
		return nil, noRows(w.name, io.EOF)
	}
	return best, nil
}

type workbookXML struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

func (w *workbook) load() error {
	main, err := w.mainPart()
	if err != nil {
		return err
	}
	book, err := decode[workbookXML](w.archive, main)
	if err != nil {
		return err
	}
	w.from1904, w.uncalculated = book.Properties.From1904, book.Calculation.OnLoad
	links, err := w.links(main)
	if err != nil {
		return err
	}
	worksheets := map[string]string{}
	for _, l := range links {
		switch path.Base(l.Type) {
		case "worksheet":
			worksheets[l.ID] = l.Target
		case "sharedStrings":
			err = w.loadTexts(l.Target)
		case "styles":
			err = w.loadFormats(l.Target)
		}
		if err != nil {
			return err
		}
	}
	for _, s := range book.Sheets {
		if target, ok := worksheets[s.ID]; ok && (s.State == "" || s.State == "visible") {
			w.sheets = append(w.sheets, sheetEntry{s.Name, target})
			delete(worksheets, s.ID)
		}
	}
	return nil
}

// mainPart finds the list of sheets, or says what other kind of zip file this is.
func (w *workbook) mainPart() (string, error) {
	switch {
	case w.has("content.xml") && w.has("mimetype"):
		return "", wrongKind(w.name, "an OpenDocument file, such as .ods")
	case w.has("xl/workbook.bin"):
		return "", wrongKind(w.name, "a binary .xlsb workbook")
	case w.has("_rels/.rels"):
		links, err := w.links("")
		if err != nil {
			return "", err
		}
		for _, l := range links {
			if path.Base(l.Type) == "officeDocument" && strings.HasPrefix(strings.ToLower(path.Base(l.Target)), "workbook") {
				return l.Target, nil
			}
		}
	}
	return "", wrongKind(w.name, "a zip archive or a document, not a workbook")
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links gives the parts that a part refers to, with their paths in the archive.
func (w *workbook) links(from string) ([]link, error) {
	folder, file := path.Split(from)
	list, err := decode[struct {
		Links []link `xml:"Relationship"`
	}](w.archive, folder+"_rels/"+file+".rels")
	for i, l := range list.Links {
		if !path.IsAbs(l.Target) {
			l.Target = path.Join("/", folder, l.Target)
		}
		list.Links[i].Target = l.Target[1:]
	}
	return list.Links, err
}

// sharedTexts holds a workbook's distinct texts end to end, which costs four bytes for each.
type sharedTexts struct {
	all  string
	ends []uint32
}

func (t sharedTexts) at(i int) (text string, ok bool) {
	switch {
	case i < 0 || i >= len(t.ends):
		return "", false
	case i == 0:
		return t.all[:t.ends[0]], true
	}
	return t.all[t.ends[i-1]:t.ends[i]], true
}

func (w *workbook) loadTexts(target string) error {
	if !w.has(target) || w.texts.ends != nil {
		return nil // a cell that needs a missing text says so
	}
	p, err := w.open(target)
	if err != nil {
		return err
	}
	var all strings.Builder
	for {
		token, err := p.RawToken()
		if errors.Is(err, io.EOF) {
			w.texts.all = all.String()
			return nil
		}
		if err != nil {
			return w.damaged(err)
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			text, err := p.richText("si")
			if err != nil {
				return err
			}
			if all.Len()+len(text)+4*len(w.texts.ends) > MaxWorkbookText {
				return w.limit("the workbook has more text than the limit of %d MiB", MaxWorkbookText>>20)
			}
			all.WriteString(text)
			w.texts.ends = append(w.texts.ends, uint32(all.Len()))
			p.budget = maxElementSize
		}
	}
}
