package eval

// afterProduct has the shortcuts that can take a product in the same instruction.
var afterProduct = map[shortcut]shortcut{multiply: productTimes, add: productPlus, divide: productOver}

// fuse joins a node to its only reader, since an instruction costs more to reach than to carry out.
// The Code's formulas are mostly chains of factors, each held to a range.
func fuse(nodes []node, wanted []term) {
	readers := make([]int, len(nodes))
	for _, t := range wanted {
		readers[t.slot]++
	}
	for _, n := range nodes {
		for _, operand := range n.operands {
			readers[operand.slot]++
		}
	}
	for i, n := range nodes {
		for k, operand := range n.operands {
			if readers[operand.slot] != 1 {
				continue
			}
			if fused, ok := join(nodes[operand.slot], n, k); ok {
				first, second := nodes[operand.slot].run, n.run
				fused.run = func(m *Machine) float64 {
					m.slots[operand.slot] = first(m)
					return second(m)
				}
				nodes[i] = fused
				break
			}
		}
	}
}

// join gives the shortcut that does the work of two nodes, where first is operand k of second.
func join(first, second node, k int) (node, bool) {
	if second.shortcut == unchanged && first.shortcut != none {
		a, b := first.bounded(), second.bounded()
		first.bounds = &interior{max(a.low, b.low), min(a.high, b.high)}
		return first, true
	}
	after, ok := afterProduct[second.shortcut]
	if !ok || first.shortcut != multiply || first.bounds != nil || second.shortcut == divide && k == 1 {
		return node{}, false
	}
	return node{shortcut: after, operands: []term{first.operands[0], first.operands[1], second.operands[1-k]}}, true
}
