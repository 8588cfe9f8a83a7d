// Package expr turns the text of a formula into a checked tree.
//
// There are three steps. Parse has cel-go read the text, widens every integer literal so that there
// is one number type, and refuses the features that rules have no use for. Resolve binds each name,
// without CEL's container search. Check has cel-go's checker type the result, and words its faults
// for the formula's author. Every node keeps its span, so that explanations, redlines and mutants
// are cut from the author's own text.
package expr

import "fmt"

// A Type is the type of a value.
type Type uint8

// The types. A rule's result is a Number, a Bool or a Text.
const (
	Unknown Type = iota
	Number
	Bool
	Text
	List
)

func (t Type) String() string {
	return [...]string{"something unknown", "a number", "true or false", "text", "a list"}[t]
}

// An Op says what a Node is, and so which of its fields count.
type Op uint8

// The kinds of Node.
const (
	// Literal is Number (0 or 1 for a Bool) or Text, by its Type.
	Literal Op = iota
	// Ref reads the quantity Name: of the item that Var stands for, if Var is set.
	Ref
	// ItemName is the name of an item of the list Name: of Var's item, or of the rule's own.
	ItemName
	// Items is the list Name.
	Items
	// Variable is the value that a macro binds to Var.
	Variable
	// Lookup reads Column of the table Name at Args.
	Lookup
	// Call applies the function or operator Name to Args. The operators are spelt as in CEL, with
	// "neg" for the minus sign, "?:" for a choice and "[]" for an index.
	Call
	// Macro is all, exists, map or filter, by Name: Args[1] for each Var in Args[0].
	Macro
	// ListOf is the list of its Args.
	ListOf
)

// A Node is part of a formula.
type Node struct {
	Op     Op
	Type   Type
	Name   string
	Var    string
	Column string
	Number float64
	Text   string
	Args   []*Node
	// Start and End bound the node's text, in bytes. At is its operator, or else its start.
	Start, End, At int
}

// Walk visits the node and all below it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, arg := range n.Args {
		arg.Walk(visit)
	}
}

// IsComparison reports whether the node is one of < <= > >= == !=.
func (n *Node) IsComparison() bool {
	switch n.Name {
	case "<", "<=", ">", ">=", "==", "!=":
		return n.Op == Call
	}
	return false
}

// A Fault is a mistake at a byte offset of a formula.
type Fault struct {
	At         int
	Kind       string
	Message    string
	Suggestion string
}

func faultf(at int, kind, format string, args ...any) Fault {
	return Fault{At: at, Kind: kind, Message: fmt.Sprintf(format, args...)}
}

func (f Fault) hint(suggestion string) Fault {
	f.Suggestion = suggestion
	return f
}

// A Sort is a type with, for text, the values that it can take. Nil Choices allow any text.
type Sort struct {
	Type    Type
	Choices []string
}

// Names is what formulas can refer to.
type Names interface {
	// Quantity reports whether a name is an input or a rule, and the list that it belongs to, if any.
	Quantity(name string) (list string, ok bool)
	IsList(name string) bool
	// Missing explains an unknown name. It may give a suggestion alone.
	Missing(name, written string) (message, suggestion string)
	// Table gives the signature of a look-up, or says why there is none.
	Table(name, column string) (*Signature, *Fault)
}

// A Signature describes a table look-up.
type Signature struct {
	Column string
	Keys   []Key
	Result Sort
}

// A Key is one argument of a look-up. An Unknown type takes any argument.
type Key struct {
	Name string
	Type Type
}
