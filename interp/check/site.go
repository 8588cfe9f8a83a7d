package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/eval"
	"github.com/lintel-rules/lintel/interp/internal/expr"
	"github.com/lintel-rules/lintel/interp/internal/model"
	"github.com/lintel-rules/lintel/interp/internal/source"
)

// A site is a place in a rule where one kind of fault could arise.
type site struct {
	kind string
	rule *model.Quantity
	// formula and node are those of an operation.
	formula *model.Formula
	node    *expr.Node
	// cases are the two that overlap, or first the one that may never hold.
	cases [2]*model.Case
}

// position is that of the operation, of the later of the cases, or of the last change to the cases.
func (s site) position() source.Pos {
	if s.node != nil {
		return s.formula.Inside(s.node.At)
	}
	var last model.Setting
	written := func(setting model.Setting) int { return slices.Index(s.rule.History, setting.Entry) }
	for _, c := range s.rule.Cases {
		if s.kind == kindGap || c == s.cases[0] || c == s.cases[1] {
			setting := s.rule.Settings["cases."+c.Name+".otherwise"]
			if c.When != nil {
				setting = c.When.Setting
			}
			if written(setting) >= written(last) {
				last = setting
			}
		}
	}
	switch {
	case s.cases[0] != nil:
		return last.KeyPos
	case s.kind == kindRange:
		return s.rule.At()
	}
	// An amendment may open a gap by repealing a case, and leave no setting.
	for _, entry := range slices.Backward(s.rule.History) {
		if entry == last.Entry || entry.Node.Get("acknowledge").Get(kindGap) != nil ||
			slices.ContainsFunc(entry.Node.Get("cases").Entries(), func(c *source.Node) bool { return c.Get("repeal").IsTrue() }) {
			return entry.Node.KeyPos
		}
	}
	return s.rule.At()
}

func (s site) detail() string {
	switch {
	case s.cases[1] != nil:
		return s.cases[0].Name + " and " + s.cases[1].Name
	case s.cases[0] != nil:
		return s.cases[0].Name
	case s.node != nil:
		return expr.OneLine(s.formula.Text, s.node)
	}
	return ""
}

// claim says that the site does not have its fault.
func (s site) claim() string {
	switch s.kind {
	case kindGap:
		return "one of its cases always holds"
	case kindOverlap:
		return "the cases " + s.detail() + " never hold together"
	case kindDeadCase:
		return "the case " + s.detail() + " can hold"
	case kindRange:
		if s.node != nil {
			return "the replacement " + s.detail() + " stays within what its quantity declares"
		}
		return "its result stays within what it declares"
	case kindOutside:
		return s.detail() + " stays within the table"
	case kindNoItem:
		return s.detail() + " always finds an item"
	}
	return s.detail() + " always has a value"
}

// caused reports that an outcome is the site's fault.
func (s site) caused(o eval.Outcome) bool {
	if o.Origin.Quantity != s.rule {
		return false
	}
	switch s.kind {
	case kindGap:
		return o.Status == eval.Gap
	case kindOverlap:
		return o.Status == eval.Conflict && slices.Contains(o.Together, s.cases[0]) && slices.Contains(o.Together, s.cases[1])
	case kindOutside:
		return (o.Status == eval.Outside || o.Status == eval.NoData) && o.Pos == s.position()
	}
	return o.Status == eval.Error && o.Pos == s.position()
}

// witnessed words a fault as the evaluator does, without the acknowledgement that it quotes.
func (e *examination) witnessed(s site, root model.Target, w Witness) Finding {
	f := Finding{Kind: s.kind, Name: s.rule.Name, Location: s.position().Location(), Message: e.evaluate(root, w).Outcome.Message,
		Result: e.resultName(root), Witness: w}
	if why := s.rule.Settings["acknowledge."+s.kind]; why.Node != nil {
		f.Message = strings.TrimSuffix(f.Message, ". "+why.Text)
	}
	switch s.kind {
	case kindGap:
		f.Suggestion = "widen a case, add one, or, if the Code's text has the gap, write acknowledge.gap"
	case kindOverlap:
		f.Message = fmt.Sprintf("the cases %s hold together, and neither prevails", s.detail())
		f.Suggestion = "narrow a case, or say with over which prevails"
	}
	if root.Quantity != s.rule {
		f.Message += ", as " + root.Name + " reads it under a with"
	}
	return f
}
