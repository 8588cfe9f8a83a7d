package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/text"
	"github.com/lintel-rules/lintel/interp/sheet"
)

func batchVerb() verb {
	return verb{
		name: "batch", arguments: "CODE CASES NAME... [name=value...]", summary: "Add results to each row of a spreadsheet",
		details: `CASES is a CSV, TSV, xlsx or JSON Lines file, or - for standard input. Head each column with the
name of an input, and its unit if you wish: roof.width (ft). Other columns pass through. A blank cell
is not given. A name=value holds wherever a row gives none.
Each row gets its results and a status, in the format of -o's extension, or else of CASES.
The exit status is 1 if a row is bad, fails a requirement, or has a result that is no answer.`,
		example: "lintel batch nbc-2020 examples/roofs.csv part9.snow.S -o loads.xlsx",
		formats: []string{string(sheet.CSV), string(sheet.TSV), string(sheet.XLSX), string(sheet.JSONL)},
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			files := flags.StringArrayP("input", "i", nil, "read values for all rows from a TOML or JSON case `FILE` (repeatable)")
			output := flags.StringP("output", "o", "-", "write to `FILE`, which appears only once it is whole")
			return func(s *session, args []string) error { return runBatch(s, args, *files, *output) }
		},
	}
}

func runBatch(s *session, args, files []string, output string) error {
	switch {
	case len(args) < 2:
		return usageError("batch needs a CODE, a file of CASES, and the NAME of a result")
	case args[1] == "-" && slices.Contains(files, "-"):
		return usageError("standard input cannot hold both the cases and the values for all of them")
	case output == "":
		return usageError("-o needs a file")
	}
	format, err := batchFormat(s.format, output)
	if err != nil {
		return err
	}
	code, err := s.code(args[0])
	if err != nil {
		return err
	}
	input, name, err := s.open(args[1])
	if err != nil {
		return err
	}
	defer input.Close()
	c, err := s.readCase(files, args[2:])
	if err != nil {
		return err
	} else if len(c.Names) == 0 {
		return usageError("the NAME of a result is missing: a quantity, a scope or a citation")
	}
	if err := s.checkOutput(output, append([]string{args[1]}, files...)); err != nil {
		return err
	}
	var file io.Reader = input
	if args[1] == "-" {
		file = s.stdin // which may be a file, that can be measured and read twice
	}
	batch, err := sheet.OpenBatch(code, c, name, file)
	if err != nil {
		return err
	}
	defer batch.Close()
	s.warn(batch.Warnings())
	if format == "" {
		if format = batch.Format(); format == sheet.XLSX && output == "-" {
			format = sheet.CSV
		}
	}
	summary, err := writeBatch(s, batch, file, output, format)
	if err != nil {
		return err
	}
	if s.format == "json" {
		writeJSONLine(s.stderr, map[string]sheet.Summary{"summary": summary})
	} else {
		text.BatchSummary(s.stderr, summary)
	}
	if summary.Findings > 0 {
		return errFinding
	}
	return nil
}

// batchFormat is empty if neither the flag nor the file's name settles it.
func batchFormat(flag, output string) (sheet.Format, error) {
	const legacy = "-"
	formats := map[string]sheet.Format{"csv": sheet.CSV, "tsv": sheet.TSV, "xlsx": sheet.XLSX, "jsonl": sheet.JSONL, "ndjson": sheet.JSONL, "json": sheet.JSONL,
		"xls": legacy, "xlsm": legacy, "xlsb": legacy, "ods": legacy}
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(output), "."))
	switch asked, named := formats[flag], formats[extension]; {
	case named == legacy, extension == "json" && asked == "":
		return "", usageError(fmt.Sprintf("batch does not write .%s: name the file .xlsx, .csv, .tsv or .jsonl", extension))
	case asked == "":
		return named, nil
	case named != "" && named != asked:
		return "", usageError(fmt.Sprintf("--format %s does not suit the name %s", flag, output))
	default:
		return asked, nil
	}
}

func writeBatch(s *session, batch *sheet.Batch, input io.Reader, output string, format sheet.Format) (summary sheet.Summary, err error) {
	toTerminal := output == "-" && isTerminal(s.stdout)
	if toTerminal && format == sheet.XLSX {
		return summary, usageError("a workbook cannot be shown in a terminal: add -o FILE")
	}
	o := sheet.Output{Format: format, ForExcel: output != "-"}
	if isTerminal(s.stderr) && !toTerminal { // rows on the screen show their own progress
		p := text.NewProgress(s.stderr, shareRead(input))
		defer p.Clear()
		o.Progress = p.Show
	}
	err = s.writeOutput(output, func(ctx context.Context, w io.Writer) (err error) {
		summary, err = batch.Run(ctx, w, o)
		return err
	})
	return summary, err
}

// shareRead gives a function that says how much of a file has been read. It says 0 of a pipe.
func shareRead(input io.Reader) func() float64 {
	file, isFile := input.(io.Seeker)
	info := statOf(input)
	return func() float64 {
		if !isFile || info == nil || info.Size() == 0 {
			return 0
		}
		offset, _ := file.Seek(0, io.SeekCurrent)
		return float64(offset) / float64(info.Size())
	}
}
