package suite

import (
	"github.com/lintel-rules/lintel/interp"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
	"github.com/lintel-rules/lintel/interp/internal/study"
)

// A StudyFile is for package change to read.
type StudyFile struct{ Name, Text string }

// Studies finds the study files that Load passes over. Files that cannot be read are for Load to report.
func Studies(lib *interp.Library, paths ...string) []StudyFile {
	var all []StudyFile
	for _, file := range findFiles((*model.LibraryHandle)(lib).Model(), paths, new(source.Diagnostics)) {
		if root, err := source.ParseTOML(file.File); err == nil && study.Is(root) {
			all = append(all, StudyFile{file.Name, file.Text})
		}
	}
	return all
}
