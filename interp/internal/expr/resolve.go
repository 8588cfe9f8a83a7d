package expr

import (
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp/internal/source"
)

// Absolute gives the full name for one written in a file of the given scope.
func Absolute(scope, name string) string {
	if scope == "" || strings.Contains(name, ".") {
		return name
	}
	return scope + "." + name
}

// Resolve binds the names of a parsed formula, in place. Bare names belong to scope; list is the
// list that the formula's rule belongs to, if any.
func Resolve(root *Node, scope, list string, names Names) []Fault {
	r := resolver{scope: scope, list: list, names: names}
	r.resolve(root, nil)
	return r.faults
}

type resolver struct {
	scope, list string
	names       Names
	faults      []Fault
}

// variables maps each macro variable in sight to the list whose items it stands for, or to "".
type variables map[string]string

func (r *resolver) resolve(n *Node, vars variables) {
	switch n.Op {
	case Ref:
		r.name(n, vars)
		return
	case Macro:
		before := len(r.faults)
		if r.resolve(n.Args[0], vars); len(r.faults) > before {
			return // the body's names would only repeat the fault
		}
		inner := variables{}
		maps.Copy(inner, vars)
		inner[n.Var] = itemsOf(n.Args[0])
		r.resolve(n.Args[1], inner)
		return
	case Lookup:
		r.lookup(n)
	case Call:
		if _, ok := functions[n.Name]; !ok {
			fault := unknownFunction(n)
			if _, isQuantity := r.names.Quantity(Absolute(r.scope, n.Name)); isQuantity {
				fault = fault.hint(multiply)
			}
			r.faults = append(r.faults, fault)
		}
	default:
	}
	for _, arg := range n.Args {
		r.resolve(arg, vars)
	}
}

// itemsOf names the list whose items a node ranges over. It is "" for a list of plain values.
func itemsOf(n *Node) string {
	for n.Op == Macro && n.Name == "filter" {
		n = n.Args[0]
	}
	if n.Op == Items {
		return n.Name
	}
	return ""
}

func (r *resolver) name(n *Node, vars variables) {
	written := n.Name
	head, field, dotted := strings.Cut(written, ".")
	own := r.list
	if list, bound := vars[head]; !bound {
		n.Name = Absolute(r.scope, written)
	} else if n.Var = head; list == "" && !dotted {
		n.Op = Variable
		return
	} else if list == "" || !dotted {
		r.faults = append(r.faults, misusedVariable(n, list))
		return
	} else {
		n.Name, own = list+"."+field, list
	}
	list, isQuantity := r.names.Quantity(n.Name)
	switch {
	case isQuantity && list != "" && list != own:
		r.faults = append(r.faults, faultf(n.At, "list", "%s has a value for each item of %s", n.Name, list).
			hint("reach the items with a macro, as in max("+list+".map(x, x"+strings.TrimPrefix(n.Name, list)+"))"))
	case isQuantity:
	case own != "" && n.Name == own+".name":
		n.Op, n.Name = ItemName, own
	case n.Var == "" && r.names.IsList(written):
		n.Op, n.Name = Items, written
	default:
		message, suggestion := r.names.Missing(n.Name, written)
		r.faults = append(r.faults, Fault{n.At, "unknown_name", message, suggestion})
	}
}

func misusedVariable(n *Node, list string) Fault {
	if list == "" {
		return faultf(n.At, "list", "%s is a plain value, with nothing after a dot", n.Var)
	}
	return faultf(n.At, "list", "%s is an item of %s; say which of its quantities, as in %[1]s.name", n.Var, list)
}

func (r *resolver) lookup(n *Node) {
	signature, fault := r.names.Table(n.Name, n.Column)
	if fault != nil {
		fault.At = n.At
		r.faults = append(r.faults, *fault)
		return
	}
	n.Column = signature.Column
	if len(n.Args) != len(signature.Keys) {
		var keys []string
		for _, key := range signature.Keys {
			keys = append(keys, key.Name)
		}
		r.faults = append(r.faults, faultf(n.At, "type", "table.%s is read by %s: give one value for each, not %d", n.Name, source.Join(keys, "and"), len(n.Args)))
	}
}

func unknownFunction(n *Node) Fault {
	switch n.Name {
	case "has":
		return faultf(n.At, "unsupported", "has() cannot be used in a formula").hint("use known(x)")
	case "log":
		return faultf(n.At, "unknown_name", "there is no function log").hint("use ln(x), or ln(x) / ln(10)")
	case "int", "uint", "double", "string", "bytes", "bool", "dyn", "type", "timestamp", "duration", "matches":
		return faultf(n.At, "unsupported", "%s() cannot be used in a formula", n.Name)
	}
	callable := maps.Clone(functions)
	for _, operator := range spelling {
		delete(callable, operator)
	}
	return faultf(n.At, "unknown_name", "there is no function %s", n.Name).
		hint(source.DidYouMean(n.Name, slices.Collect(maps.Keys(callable))))
}
