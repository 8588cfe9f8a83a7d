package model

import (
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// The sections of a rule file, which say what an Entry does.
const (
	DefineInput = "inputs"
	DefineRule  = "rules"
	Amend       = "amend"
)

// The keys of a rule file.
var (
	FileSchema = source.Schema{
		"scope": source.IsText, "title": source.IsText, "omitted": source.IsTable, "list": source.IsBool, "rows": source.IsText,
		DefineInput: source.IsTable, DefineRule: source.IsTable, Amend: source.IsTable,
	}
	commonSchema = source.Schema{
		"about": source.IsText, "cite": source.IsText, "symbol": source.IsText, "reading": source.IsText, "unit": source.IsText,
		"type": source.IsText, "choices": source.IsTexts, "acknowledge": source.IsTable,
		"min": source.IsNumber, "max": source.IsNumber, "above": source.IsNumber, "below": source.IsNumber,
	}
	InputSchema = joined(commonSchema, source.Schema{"default": source.IsScalar})
	RuleSchema  = joined(commonSchema, source.Schema{
		"value": source.IsFormula, "cases": source.IsTable, "applies": source.IsFormula, "with": source.IsTable,
		"requirement": source.IsBool, "objectives": source.IsTexts,
	})
	CaseSchema = source.Schema{
		"when": source.IsFormula, "otherwise": source.IsBool, "value": source.IsFormula, "refer": source.IsText, "over": source.IsTexts,
		"with": source.IsTable, "about": source.IsText, "cite": source.IsText, "reading": source.IsText,
	}
	amendingSchema  = source.Schema{"repeal": source.IsBool, "unset": source.IsTexts}
	AmendSchema     = joined(InputSchema, RuleSchema, amendingSchema)
	AmendCaseSchema = joined(CaseSchema, amendingSchema)
)

func joined(schemas ...source.Schema) source.Schema {
	all := source.Schema{}
	for _, schema := range schemas {
		for key, shape := range schema {
			all[key] = shape
		}
	}
	return all
}

// An Entry is what one layer writes about one quantity.
type Entry struct {
	// Section is DefineInput, DefineRule or Amend.
	Section     string
	Name, Scope string
	Layer       *Layer
	// Article is the name of the file, without its extension.
	Article string
	// Node has only keys that the section allows, each holding what it should.
	Node *source.Node
}

// A List is a scope whose quantities exist once for each item.
type List struct {
	Name string
	// Rows names the table whose rows are the items. It is nil if they come from the case.
	Rows  *source.Node
	Layer *Layer
}

// An Article is the heading of one rule file.
type Article struct {
	Number, Title string
	Layer         *Layer
	// Omitted are keyed by citation, and hold the reason.
	Omitted []*source.Node
}

func (c *Content) addFile(l *Layer, article string, node *source.Node) {
	file := FileSchema.Check(node, &c.Faults)
	scope := file.Get("scope")
	if scope != nil && !c.checkName(scope.Text, scope.Pos) {
		return
	}
	for _, omitted := range file.Get("omitted").Entries() {
		if omitted.Kind != source.String {
			c.Faults.Add(omitted.KeyPos.Errorf("wrong_type", "each key of omitted is a citation in quotes, with the reason as text"))
		}
	}
	c.Articles = append(c.Articles, Article{article, file.Get("title").Value(), l, file.Get("omitted").Entries()})
	if declared := file.Get("list").IsTrue() || file.Get("rows") != nil; declared && scope == nil {
		source.Require(file, &c.Faults, "scope")
	} else if declared {
		c.Lists = append(c.Lists, &List{scope.Text, file.Get("rows"), l})
	}
	first := len(c.Entries)
	for _, section := range []string{DefineInput, DefineRule, Amend} {
		for _, n := range file.Get(section).Entries() {
			c.addEntries(Entry{Section: section, Scope: scope.Value(), Layer: l, Article: article}, n.Key, n)
		}
	}
	slices.SortFunc(c.Entries[first:], func(a, b *Entry) int { return a.Node.KeyPos.Offset - b.Node.KeyPos.Offset })
}

// addEntries takes [rules.a.b] as it would [rules."a.b"].
func (c *Content) addEntries(e Entry, written string, n *source.Node) {
	if n.Kind == source.Table && len(n.Children) > 0 && !slices.ContainsFunc(n.Children, isSetting) {
		for _, child := range n.Children {
			c.addEntries(e, written+"."+child.Key, child)
		}
		return
	}
	if e.Name = expr.Absolute(e.Scope, written); !c.checkName(e.Name, n.KeyPos) || !source.Expect(n, source.IsTable, &c.Faults) {
		return
	}
	schema, caseSchema := RuleSchema, CaseSchema
	switch e.Section {
	case DefineInput:
		schema = InputSchema
	case Amend:
		schema, caseSchema = AmendSchema, AmendCaseSchema
	}
	e.Node = schema.Check(n, &c.Faults)
	for i, entry := range e.Node.Get("cases").Entries() {
		if entry.Key == "" || strings.Contains(entry.Key, ".") {
			c.Faults.Add(entry.KeyPos.Errorf("bad_name", "a case needs a name, without a dot in it"))
		}
		e.Node.Get("cases").Children[i] = caseSchema.Check(entry, &c.Faults)
	}
	for _, entry := range e.Node.Get("acknowledge").Entries() {
		source.Expect(entry, source.IsText, &c.Faults)
	}
	c.Entries = append(c.Entries, &e)
}

func isSetting(n *source.Node) bool {
	shape, known := AmendSchema[n.Key]
	return n.Kind != source.Table || known && shape == source.IsTable
}

// reserved are the words that CEL keeps for itself.
var reserved = strings.Fields("true false null in as break const continue else for function if import let loop package namespace return var void while")

func (c *Content) checkName(name string, at source.Pos) bool {
	for part := range strings.SplitSeq(name, ".") {
		switch {
		case !isIdentifier(part):
			c.Faults.Add(at.Errorf("bad_name", "%q cannot be a name: use letters, digits and _, with a letter first", source.Shorten(name)).
				Hint("put Greek letters and the like in symbol"))
		case slices.Contains(reserved, part), strings.HasPrefix(name+".", "table."):
			c.Faults.Add(at.Errorf("bad_name", "%q cannot be a name: formulas use the word %s", source.Shorten(name), part))
		default:
			continue
		}
		return false
	}
	return true
}

func isIdentifier(s string) bool {
	for i, r := range s {
		if r != '_' && !isLetter(r) && (i == 0 || !isDigit(r)) {
			return false
		}
	}
	return s != ""
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isDigit(r rune) bool  { return '0' <= r && r <= '9' }

// refuseRepeats allows a layer one entry for a quantity, since two would depend on the files' order.
func (c *Content) refuseRepeats() {
	seen := make(map[string]*Entry, len(c.Entries))
	c.Entries = slices.DeleteFunc(c.Entries, func(e *Entry) bool {
		first := seen[e.Name]
		if first == nil {
			seen[e.Name] = e
			return false
		}
		c.Faults.Add(e.Node.KeyPos.Errorf("redefined", "this layer has %s twice", e.Name).Hint("the other is at %s", first.Node.KeyPos))
		return true
	})
}
