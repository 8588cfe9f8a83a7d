package eval

// Apply computes a named function of finite numbers as a formula would: pow, round with its places,
// or one that takes a single number. The result is not finite where the function has no value.
func Apply(name string, args ...float64) float64 {
	switch {
	case len(args) == 1:
		return functions[name](args[0])
	case name == "round":
		return roundTo(args[0], args[1])
	}
	return pow(args[0], args[1])
}
