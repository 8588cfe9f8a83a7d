package sheet

import (
	"fmt"
	"strings"
)

// The styles of cells, in the order that stylesPart writes them.
const (
	generalStyle = iota
	boldStyle
	dateStyle
	percentStyle
	fixedStyles // with no decimal places, and then one more for each place
)

const (
	xmlDeclaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas        = "http://schemas.openxmlformats.org/"
	mainSchema     = `xmlns="` + schemas + `spreadsheetml/2006/main"`
	relation       = schemas + "officeDocument/2006/relationships"
	relations      = `<Relationships xmlns="` + schemas + `package/2006/relationships">`
	contentType    = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

type workbookPart struct{ path, content string }

// workbookParts are the least that Excel asks for. The last is the start of the sheet, with its header frozen.
func workbookParts() []workbookPart {
	return []workbookPart{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` +
			`<Default Extension="xml" ContentType="application/xml"/>` +
			`<Override PartName="/xl/workbook.xml" ContentType="` + contentType + `sheet.main+xml"/>` +
			`<Override PartName="/xl/styles.xml" ContentType="` + contentType + `styles+xml"/>` +
			`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + contentType + `worksheet+xml"/></Types>`},
		{"_rels/.rels", relations + `<Relationship Id="rId1" Type="` + relation + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook ` + mainSchema + ` xmlns:r="` + relation + `"><bookViews><workbookView/></bookViews>` +
			`<sheets><sheet name="Results" sheetId="1" r:id="rId1"/></sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", relations +
			`<Relationship Id="rId1" Type="` + relation + `/worksheet" Target="worksheets/sheet1.xml"/>` +
			`<Relationship Id="rId2" Type="` + relation + `/styles" Target="styles.xml"/></Relationships>`},
		{"xl/styles.xml", stylesPart()},
		{"xl/worksheets/sheet1.xml", `<worksheet ` + mainSchema + `><sheetViews><sheetView workbookViewId="0">` +
			`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`},
	}
}

func stylesPart() string {
	const firstCustom = 164
	codes := []string{`yyyy\-mm\-dd`, "0.00%", "0"}
	for places := 1; places < mostDigits; places++ {
		codes = append(codes, "0."+strings.Repeat("0", places))
	}
	const style = `<xf numFmtId="%d" fontId="%d" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`
	formats, styles := "", fmt.Sprintf(style+style, 0, 0, 0, 1)
	for i, code := range codes {
		formats += fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, firstCustom+i, code)
		styles += fmt.Sprintf(style, firstCustom+i, 0)
	}
	const font = `<sz val="11"/><name val="Calibri"/>`
	return fmt.Sprintf(`<styleSheet `+mainSchema+`><numFmts count="%d">%s</numFmts>`+
		`<fonts count="2"><font>`+font+`</font><font><b/>`+font+`</font></fonts>`+
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>`+
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>`+
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="%d">%s</cellXfs>`+
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
		len(codes), formats, dateStyle+len(codes), styles)
}
