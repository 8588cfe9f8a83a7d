package change

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/template"

	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

//go:embed starter
var starterFiles embed.FS

// Started says what NewLayer wrote.
type Started struct {
	Layer string `json:"layer"`
	Base  string `json:"base"`
	// Library is the folder to name with --lib.
	Library string `json:"library"`
	// Files are the layer's description, its rule file and its suite.
	Files []string `json:"files"`
}

// A starter fills in the files of a new layer.
type starter struct {
	ID, Title, Scope, Base string
	BuildsOn               []string
	// Sample is a rule of the base, to show an amendment by.
	Sample *sampleRule
}

type sampleRule struct{ Name, Cite, Value string }

var layerName = regexp.MustCompile(`^[A-Za-z0-9]([A-Za-z0-9._-]{0,62}[A-Za-z0-9])?$`)

// NewLayer starts a layer on top of a code, with an example rule and a case that tests it. It writes
// into the library in dir, which it creates if need be. It writes all of the layer or none, and
// refuses a name that is in use.
func NewLayer(dir, id string, onTopOf *interp.Code) (*Started, error) {
	base := (*model.CodeHandle)(onTopOf).Model()
	if err := checkNewName(base.Library, dir, id); err != nil {
		return nil, err
	}
	s := starter{ID: id, Scope: "example_" + strings.NewReplacer("-", "_", ".", "_").Replace(id), Sample: sampleOf(base)}
	for part := range strings.SplitSeq(base.Name, "+") {
		s.BuildsOn = append(s.BuildsOn, strings.TrimSpace(part))
	}
	s.Base = strings.Join(s.BuildsOn, "+")
	s.Title = "Amendments to " + s.Base
	templates := template.Must(template.New("").Funcs(template.FuncMap{"text": tomlText, "key": tomlKey}).ParseFS(starterFiles, "starter/*"))
	var texts [3]strings.Builder
	for i, name := range []string{"layer", "rules", "suite"} {
		if err := templates.ExecuteTemplate(&texts[i], name+".toml.tmpl", s); err != nil {
			return nil, err
		}
	}
	const example = "example.toml"
	rules, suites := filepath.Join(dir, model.RulesFolder, id), filepath.Join(dir, model.SuitesFolder, id)
	if err := createFolder(rules, map[string]string{model.LayerFile: texts[0].String(), example: texts[1].String()}); err != nil {
		return nil, err
	}
	if err := createFolder(suites, map[string]string{example: texts[2].String()}); err != nil {
		return nil, errors.Join(err, os.RemoveAll(rules))
	}
	return &Started{id, s.Base, dir, []string{filepath.Join(rules, model.LayerFile), filepath.Join(rules, example), filepath.Join(suites, example)}}, nil
}

func checkNewName(lib *model.Library, dir, id string) error {
	if !layerName.MatchString(id) {
		return layerArgument(id).Errorf("bad_name", "%q cannot be a layer's name", source.Shorten(id)).
			Hint("use up to 64 letters, digits and hyphens, as in my-town-2026; --lib DIR says where it goes")
	}
	for _, other := range lib.IDs() {
		if strings.EqualFold(other, id) { // some file systems cannot tell them apart
			return layerArgument(id).Errorf("exists", "there is already a layer %s", other).Hint("choose another name")
		}
	}
	for _, folder := range []string{model.RulesFolder, model.TablesFolder, model.SuitesFolder} {
		name := filepath.Join(dir, folder, id)
		if _, err := os.Lstat(name); err == nil {
			return source.Location{File: name}.Errorf("exists", "this is already there, and nothing was written").Hint("choose another name, or move it away")
		} else if !errors.Is(err, fs.ErrNotExist) {
			return unwritable(name, err)
		}
	}
	return nil
}

// sampleOf finds a rule that is a plain number, with a unit if any has one.
func sampleOf(base *model.Code) *sampleRule {
	var sample *sampleRule
	for _, q := range base.Quantities() {
		if q.Value == nil || !strings.Contains(q.Name, ".") {
			continue
		}
		if _, err := strconv.ParseFloat(q.Value.Text, 64); err == nil && (sample == nil || q.Unit != "") {
			if sample = (&sampleRule{q.Name, tomlEscape(q.Cite, ""), q.Value.Text}); q.Unit != "" {
				break
			}
		}
	}
	return sample
}
