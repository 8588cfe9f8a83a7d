package expr

import (
	"regexp"
	"strings"
)

// cel-go records only where each node's own token starts. This file finds where nodes end.

var (
	stringOrComment = regexp.MustCompile(`//[^\n]*` +
		`|\b[rR](?:(?s:""".*?"""|'''.*?''')|"[^"\n]*"|'[^'\n]*')` +
		`|(?s:"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?''')|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`)
	// literalToken matches blanked code. What precedes a number's digits is its sign.
	literalToken = regexp.MustCompile(`^(?:"+|true|false|[^\d.]*(?:0x[[:xdigit:]]+|\d*\.?\d+(?:[eE][-+]?\d+)?))`)
)

// blankStringsAndComments fills strings with quotes, and comments with spaces.
func blankStringsAndComments(text string) []byte {
	code := []byte(text)
	if !strings.ContainsAny(text, `"'`) && !strings.Contains(text, "//") {
		return code
	}
	for _, span := range stringOrComment.FindAllStringIndex(text, -1) {
		filler := byte('"')
		if text[span[0]] == '/' {
			filler = ' '
		}
		for i := span[0]; i < span[1]; i++ {
			code[i] = filler
		}
	}
	return code
}

// enclose widens a node's span over its arguments, and then until its brackets match.
func (c *converter) enclose(n *Node) *Node {
	for _, arg := range n.Args {
		n.Start, n.End = min(n.Start, arg.Start), max(n.End, arg.End)
	}
	n.End = min(n.End, len(c.code))
	open, unopened := 0, 0
	for _, b := range c.code[n.Start:n.End] {
		if open += bracket(b); open < 0 {
			open, unopened = 0, unopened+1
		}
	}
	for ; open > 0 && n.End < len(c.code); n.End++ {
		open += bracket(c.code[n.End])
	}
	for ; unopened > 0 && n.Start > 0; n.Start-- {
		unopened -= bracket(c.code[n.Start-1])
	}
	return n
}

func bracket(b byte) int {
	switch b {
	case '(', '[':
		return 1
	case ')', ']':
		return -1
	}
	return 0
}
