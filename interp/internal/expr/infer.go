package expr

import (
	"maps"
	"slices"
)

// A Typing gives the sort of each Ref and Lookup.
type Typing func(*Node) Sort

// Infer gives the sort that a resolved formula has if it is sound. It looks only at what decides
// the result, so a rule's type can be had before the conditions that lead back to it are checked.
func Infer(n *Node, typing Typing) Sort { return infer(n, typing, nil) }

type bindings map[string]Sort

func (b bindings) with(macro *Node, typing Typing) bindings {
	inner := bindings{macro.Var: element(macro.Args[0], typing, b)}
	for name, sort := range maps.All(b) {
		if name != macro.Var {
			inner[name] = sort
		}
	}
	return inner
}

func infer(n *Node, typing Typing, vars bindings) Sort {
	switch n.Op {
	case Literal:
		if n.Type == Text {
			return Sort{Text, []string{n.Text}}
		}
		return Sort{Type: n.Type}
	case Ref, Lookup:
		return typing(n)
	case ItemName:
		return Sort{Type: Text}
	case Variable:
		return vars[n.Var]
	case Macro:
		return Sort{Type: forms[n.Name].result}
	case Call:
		switch n.Name {
		case "?:":
			return Either(infer(n.Args[1], typing, vars), infer(n.Args[2], typing, vars))
		case "[]":
			return element(n.Args[0], typing, vars)
		}
		return Sort{Type: functions[n.Name].result}
	default:
		return Sort{Type: List}
	}
}

// element is the sort of a list's values.
func element(list *Node, typing Typing, vars bindings) Sort {
	var sort Sort
	switch {
	case list.Op == ListOf:
		for _, arg := range list.Args {
			sort = Either(sort, infer(arg, typing, vars))
		}
	case list.Op == Macro && list.Name == "map":
		sort = infer(list.Args[1], typing, vars.with(list, typing))
	case list.Op == Macro:
		sort = element(list.Args[0], typing, vars)
	}
	return sort
}

// Either is the sort of a value that is a or b. Where their types differ it is a's.
func Either(a, b Sort) Sort {
	switch {
	case a.Type == Unknown:
		return b
	case a.Type != b.Type:
		return a
	case a.Choices == nil || b.Choices == nil:
		return Sort{Type: a.Type}
	}
	choices := slices.Clone(a.Choices)
	for _, choice := range b.Choices {
		if !slices.Contains(choices, choice) {
			choices = append(choices, choice)
		}
	}
	return Sort{a.Type, choices}
}
