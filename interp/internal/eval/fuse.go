package eval

// afterProduct has the shortcuts that can take a product in the same instruction.
var afterProduct = map[shortcut]shortcut{multiply: productTimes, add: productPlus, divide: productOver}

// fuse joins a product to its only reader. The Code's formulas are mostly chains of factors, and an
// instruction costs more to reach than to carry out.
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
		fused, ok := afterProduct[n.shortcut]
		for k := 0; ok && k < 2 && (k == 0 || n.shortcut != divide); k++ {
			slot := n.operands[k].slot
			if product := nodes[slot]; product.shortcut == multiply && readers[slot] == 1 {
				nodes[i] = node{shortcut: fused, operands: []term{product.operands[0], product.operands[1], n.operands[1-k]}, run: func(m *Machine) float64 {
					m.slots[slot] = product.run(m)
					return n.run(m)
				}}
				break
			}
		}
	}
}
