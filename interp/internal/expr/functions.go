package expr

import (
	"strconv"
	"sync"

	"github.com/google/cel-go/checker"
	"github.com/google/cel-go/common/containers"
	"github.com/google/cel-go/common/decls"
	"github.com/google/cel-go/common/types"
)

// A function is the type of an operator or a function.
type function struct {
	// takes describes the arguments to an author.
	takes string
	// result is Unknown where it follows the arguments.
	result Type
	// overloads list their argument types, and then their result type.
	overloads [][]*types.Type
}

var (
	celNumber, celBool, celText = types.DoubleType, types.BoolType, types.StringType
	celItem                     = types.NewOpaqueType("item")
	celA, celB                  = types.NewTypeParamType("A"), types.NewTypeParamType("B")
	celListA                    = types.NewListType(celA)

	ofNumber   = function{"one number", Number, [][]*types.Type{{celNumber, celNumber}}}
	arithmetic = function{"two numbers", Number, [][]*types.Type{{celNumber, celNumber, celNumber}}}
	ordering   = function{"two numbers", Bool, [][]*types.Type{{celNumber, celNumber, celBool}}}
	logic      = function{"two conditions", Bool, [][]*types.Type{{celBool, celBool, celBool}}}
	equality   = function{"two values of one type", Bool, forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{t, t, celBool} })}
	presence   = function{"one value", Bool, forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{t, celBool} })}
	aggregate  = function{"several numbers, or one list of numbers", Number, [][]*types.Type{{celNumber, celNumber, celNumber}, {types.NewListType(celNumber), celNumber}}}
	quantifier = function{"a list and a condition", Bool, [][]*types.Type{{celListA, celBool, celBool}}}
)

func forEachScalar(overload func(*types.Type) []*types.Type) [][]*types.Type {
	return [][]*types.Type{overload(celNumber), overload(celBool), overload(celText)}
}

var functions = map[string]function{
	"+": arithmetic, "-": arithmetic, "*": arithmetic, "/": arithmetic, "pow": arithmetic, "neg": ofNumber,
	"<": ordering, "<=": ordering, ">": ordering, ">=": ordering, "==": equality, "!=": equality,
	"&&": logic, "||": logic, "!": {"a condition", Bool, [][]*types.Type{{celBool, celBool}}},
	"abs": ofNumber, "sqrt": ofNumber, "exp": ofNumber, "ln": ofNumber, "floor": ofNumber, "ceil": ofNumber,
	"sin": ofNumber, "cos": ofNumber, "tan": ofNumber, "asin": ofNumber, "acos": ofNumber, "atan": ofNumber,
	"min": aggregate, "max": aggregate, "sum": aggregate, "known": presence, "applicable": presence,
	"round": {"a number and, if wanted, its decimal places", Number, [][]*types.Type{{celNumber, celNumber}, {celNumber, celNumber, celNumber}}},
	"size":  {"a list", Number, [][]*types.Type{{celListA, celNumber}}},
	"?:": {"a condition and two values of one type", Unknown,
		forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{celBool, t, t, t} })},
	"in": {"a value and a list of that type", Bool,
		forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{t, types.NewListType(t), celBool} })},
	"[]": {"a list of values and a number", Unknown,
		forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{types.NewListType(t), celNumber, t} })},
}

// forms type the macros and list literals as if they were functions.
var forms = map[string]function{
	"all": quantifier, "exists": quantifier,
	"filter": {"a list and a condition", List, [][]*types.Type{{celListA, celBool, celListA}}},
	"map": {"a list and a value", List,
		forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{celListA, t, types.NewListType(t)} })},
	listForm: {"values of one type", List, append(
		forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{t, types.NewListType(t)} }),
		forEachScalar(func(t *types.Type) []*types.Type { return []*types.Type{types.NewListType(t), t, types.NewListType(t)} })...)},
	lookupForm: {"values", Unknown, [][]*types.Type{{celA, celB, celA}}},
}

const listForm, lookupForm = "a list", "a look-up"

// placeholders stand in for the quantities, which are typed already. One small environment then
// serves every formula of every code.
var placeholders = map[Type]*decls.VariableDecl{
	Unknown: decls.NewVariable("unknown", types.DynType),
	Number:  decls.NewVariable("number", celNumber),
	Bool:    decls.NewVariable("condition", celBool),
	Text:    decls.NewVariable("text", celText),
	List:    decls.NewVariable("items", types.NewListType(celItem)),
}

var celEnvironment = sync.OnceValues(func() (*checker.Env, error) {
	env, err := checker.NewEnv(containers.DefaultContainer, types.NewEmptyRegistry())
	if err != nil {
		return nil, err
	}
	for _, placeholder := range placeholders {
		if err := env.AddIdents(placeholder); err != nil {
			return nil, err
		}
	}
	for _, group := range []map[string]function{functions, forms} {
		for name, f := range group {
			var overloads []decls.FunctionOpt
			for i, o := range f.overloads {
				overloads = append(overloads, decls.Overload(name+strconv.Itoa(i), o[:len(o)-1], o[len(o)-1]))
			}
			declaration, err := decls.NewFunction(name, overloads...)
			if err == nil {
				err = env.AddFunctions(declaration)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return env, nil
})
