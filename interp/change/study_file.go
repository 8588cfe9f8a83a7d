package change

import (
	"cmp"
	"io"
	"os"
	"path/filepath"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/study"
)

// studyScope holds the inputs and rules that a study defines.
const studyScope = "study"

// ReadStudy reads a study file. Its name is for diagnostics, and locates a sheet that it names.
func ReadStudy(lib *interp.Library, name string, r io.Reader) (*Study, error) {
	file, err := source.Read(name, r)
	if err != nil {
		return nil, err
	}
	return parseStudy(lib, file)
}

// LayerStudies reads the studies under conformance/<layer>/, in the first library that has any.
func LayerStudies(lib *interp.Library, layer string) ([]*Study, error) {
	var ds source.Diagnostics
	var all []*Study
	libraries := (*model.LibraryHandle)(lib).Model()
	for _, root := range libraries.Roots {
		if libraries.Layer(layer) == nil || len(all) > 0 {
			break
		}
		for _, name := range root.Files(model.SuitesFolder, layer, &ds) {
			// A file that does not parse is for lintel test to report.
			if node, err := root.ReadTOML(model.SuitesFolder, name); err == nil && study.Is(node) {
				s, err := parseStudy(lib, node.Pos.File)
				all = append(all, s)
				ds.Add(err)
			}
		}
	}
	return all, ds.Err()
}

func parseStudy(lib *interp.Library, file *source.File) (*Study, error) {
	root, err := source.ParseTOML(file)
	if err != nil {
		return nil, err
	}
	var ds source.Diagnostics
	if !study.Is(root) {
		return nil, root.Pos.Errorf("missing_key", "this is no study: it names no old and new code")
	}
	source.Require(root, &ds, "old", "new", "source")
	n := study.FileSchema.Check(root, &ds)
	s := &Study{Title: n.Get("title").Value(), About: n.Get("about").Value(), Source: n.Get("source").Value(),
		Given: readGivens(n.Get("given"), &ds), Vary: readGivens(n.Get("vary"), &ds), placesAt: map[string]source.Pos{}}
	s.Places, s.sample = s.readPlaces(n.Get("places"), &ds), s.readPlaces(n.Get("sample"), &ds)
	if over := n.Get("over"); over != nil {
		s.Over = func() (io.ReadCloser, string, error) {
			path := over.Text
			if !filepath.IsAbs(path) {
				path = filepath.Join(filepath.Dir(file.Name), path)
			}
			f, err := os.Open(path)
			if err != nil {
				return nil, "", over.Pos.Errorf("unreadable", "%s: %s", path, source.Unreadable(path, err).Message)
			}
			return f, path, nil
		}
	}
	if !s.readCodes(lib, n, &ds) {
		return nil, ds.Err()
	}
	_, err = bindEither(s.extended, s.Given)
	ds.Add(err)
	for _, entry := range n.Get("archetypes").Entries() {
		a := archetype{entry.Key, readGivens(study.ArchetypeSchema.Check(entry, &ds).Get("given"), &ds)}
		_, err := bindEither(s.extended, a.Given)
		s.archetypes = append(s.archetypes, a)
		ds.Add(err)
	}
	for _, entry := range n.Get("quantities").Entries() {
		s.readMeasure(study.QuantitySchema.Check(entry, &ds), &ds)
	}
	if err := ds.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

func readGivens(table *source.Node, ds *source.Diagnostics) []interp.Given {
	var all []interp.Given
	for _, g := range model.Givens(table, ds) {
		all = append(all, interp.Given(g))
	}
	return all
}

func (s *Study) readPlaces(list *source.Node, ds *source.Diagnostics) []string {
	if list != nil && len(list.Children) == 0 {
		ds.Add(list.Pos.Errorf("bad_value", "%s names no place", list.Key))
	}
	for _, place := range list.Entries() {
		s.placesAt[place.Text] = place.Pos
	}
	return list.Texts()
}

// readCodes stacks both codes, adds the study's rules to them, and reports whether it could.
func (s *Study) readCodes(lib *interp.Library, n *source.Node, ds *source.Diagnostics) bool {
	for side, key := range []string{"old", "new"} {
		name := n.Get(key)
		if name == nil {
			return false
		}
		code, err := lib.CodeOn(name.Text, cmp.Or(n.Get(key+"_on"), n.Get("on")).Value())
		if err != nil {
			var faults source.Diagnostics
			faults.Add(err)
			for _, d := range faults {
				if d.File == "code" {
					d = name.Pos.Errorf(d.Kind, "%s", d.Message).Hint("%s", d.Suggestion)
				}
				ds.Add(d)
			}
			return false
		}
		*[...]**interp.Code{&s.Old, &s.New}[side] = code
		own := &source.Node{Kind: source.Table}
		if rules := n.Get(key + "_rules"); rules != nil {
			renamed := *rules
			renamed.Key, own.Children = model.DefineRule, []*source.Node{&renamed}
		}
		if s.extended[side], err = (*model.CodeHandle)(code).Model().Extend(studyScope, n, own); err != nil {
			ds.Add(err)
			return false
		}
	}
	return true
}

func (s *Study) readMeasure(n *source.Node, ds *source.Diagnostics) {
	m := Measure{Of: studyScope + "." + n.Key, Name: n.Key, About: n.Get("about").Value(), Bands: n.Get("bands").Value(), at: n.KeyPos}
	if _, ok := findInEither(s.extended, n.Key); ok {
		m.Of = n.Key
	}
	if of := n.Get("of"); of != nil {
		m.Of, m.at = of.Text, of.Pos
	}
	if round := n.Get("round"); round != nil {
		if m.Round = new(int(round.Number)); float64(*m.Round) != round.Number {
			ds.Add(round.Pos.Errorf("bad_value", "round is a whole number of decimal places"))
		}
	}
	if names := n.Get("archetypes"); names != nil {
		m.archetypes = append([]string{}, names.Texts()...)
	}
	t, ok := findInEither(s.extended, m.Of)
	if !ok {
		ds.Add(unknownInBoth(s.extended, m.Of, m.at))
		return
	}
	var bands *bandSet
	if m.Bands != "" {
		var err error
		if bands, err = parseBands(m.Bands, t.Unit); err != nil {
			ds.Add(n.Get("bands").Pos.Errorf("bad_value", "the bands of %s: %v", t, err))
			return
		}
	}
	s.Measures = append(s.Measures, m)
	s.readExpectations(n, &subject{Measure: m, target: t, bands: bands}, ds)
}
