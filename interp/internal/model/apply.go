package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// displaces has the keys that giving a key removes.
var displaces = map[string][]string{
	"value": {"cases", "refer", "default"}, "cases": {"value", "default"}, "refer": {"value", "with"},
	"when": {"otherwise"}, "otherwise": {"when"},
	"min": {"above"}, "above": {"min"}, "max": {"below"}, "below": {"max"},
}

// An application is one entry being applied to a draft.
type application struct {
	*Draft
	entry *Entry
	// reach has the addresses that the entry sets or clears, each with all below it.
	reach  []string
	faults source.Diagnostics
}

// Apply gives what an entry makes of a draft, which is nil if nothing defined the quantity. What is
// at fault in the entry is reported and left out.
func Apply(before *Draft, e *Entry) (*Draft, source.Diagnostics) {
	a := apply(before, e)
	return a.Draft, a.faults
}

func apply(before *Draft, e *Entry) *application {
	a := &application{Draft: before, entry: e}
	at := e.Node.KeyPos
	switch exists := before != nil && !before.Repealed; {
	case e.Section != Amend && exists:
		a.faults.Add(at.Errorf("redefined", "%s is already defined, at %s", e.Name, before.History[0].Node.KeyPos).
			Hint("to change it, write [amend.%s]", e.Node.Key))
	case e.Section != Amend:
		a.Draft, a.reach = &Draft{Settings: make(Settings, len(e.Node.Children)), History: []*Entry{e}}, []string{""}
		a.write("", e.Node)
	case before == nil:
		a.faults.Add(at.Errorf("unknown_name", "there is no %s to amend", e.Name))
	case !exists:
		a.faults.Add(at.Errorf("repealed", "%s cannot be amended: %s repealed it", e.Name, before.Last().Layer.ID).
			Hint("to bring it back, define it again under [rules] or [inputs]"))
	case a.repeals(e.Node):
		a.Draft, a.reach = &Draft{History: append(slices.Clone(before.History), e), Repealed: true}, []string{""}
	default:
		a.Draft = &Draft{Settings: maps.Clone(before.Settings), Cases: slices.Clone(before.Cases), History: append(slices.Clone(before.History), e)}
		a.write("", e.Node)
	}
	return a
}

// Last is the entry that last changed the draft.
func (d *Draft) Last() *Entry { return d.History[len(d.History)-1] }

func (a *application) repeals(n *source.Node) bool {
	if n.Get("repeal").IsTrue() && len(n.Children) > 1 {
		a.faults.Add(n.Get("repeal").KeyPos.Errorf("bad_amendment", "what is repealed takes no other keys"))
	}
	return n.Get("repeal").IsTrue()
}

// write applies the keys of a quantity or of a case, whose addresses start with prefix.
func (a *application) write(prefix string, n *source.Node) {
	for _, key := range n.Get("unset").Entries() {
		if !a.clear(prefix + key.Text) {
			a.faults.Add(key.Pos.Errorf("unknown_key", "there is no %s to unset here", source.Shorten(key.Text)).Suggest(key.Text, slices.Collect(maps.Keys(a.Settings))))
		}
	}
	for _, entry := range n.Children {
		if a.entry.Section != Amend || !displacing(entry) {
			continue
		}
		for _, other := range displaces[entry.Key] {
			if n.Get(other) == nil { // an entry that gives both is refused when the quantity is judged
				a.clear(prefix + other)
			}
		}
	}
	for _, entry := range n.Children {
		switch entry.Key {
		case "unset", "repeal":
		case "cases":
			a.writeCases(entry.Children)
		case "acknowledge":
			for _, kind := range entry.Children {
				a.set("acknowledge."+kind.Key, kind)
			}
		default:
			a.set(prefix+entry.Key, entry)
		}
	}
}

func displacing(entry *source.Node) bool {
	if entry.Key == "cases" {
		return slices.ContainsFunc(entry.Children, isWholeCase)
	}
	return entry.Key != "otherwise" || entry.IsTrue()
}

func isWholeCase(n *source.Node) bool {
	return (n.Get("when") != nil || n.Get("otherwise") != nil) && (n.Get("value") != nil || n.Get("refer") != nil)
}

func (a *application) writeCases(cases []*source.Node) {
	for _, n := range cases {
		switch exists := slices.Contains(a.Cases, n.Key); {
		case !exists && a.entry.Section == Amend && !isWholeCase(n):
			a.faults.Add(n.KeyPos.Errorf("unknown_name", "%s has no case %s to amend", a.entry.Name, source.Shorten(n.Key)).
				Hint("a new case needs when or otherwise, and value or refer").Suggest(n.Key, a.Cases))
		case a.repeals(n):
			a.clear("cases." + n.Key)
		default:
			if !exists {
				a.Cases = append(a.Cases, n.Key)
			}
			a.write(caseAddress(n.Key), n)
		}
	}
}

func (a *application) set(address string, n *source.Node) {
	if a.Settings[address] = (Setting{n, a.entry}); a.entry.Section == Amend {
		a.reach = append(a.reach, address)
	}
}

// clear removes an address and all below it, and reports whether there was any.
func (a *application) clear(address string) bool {
	count := len(a.Settings)
	if address != "" {
		a.reach = append(a.reach, address)
		maps.DeleteFunc(a.Settings, func(other string, _ Setting) bool { return within(other, address) })
		a.Cases = slices.DeleteFunc(a.Cases, func(name string) bool { return within("cases."+name, address) })
	}
	return len(a.Settings) < count
}

func within(address, outer string) bool {
	return outer == "" || address == outer || strings.HasPrefix(address, outer+".")
}
