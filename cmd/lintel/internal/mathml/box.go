package mathml

import (
	"html"
	"html/template"
	"slices"
	"strings"
	"unicode/utf8"
)

// A level is how tightly a box holds together. A box is bracketed where its place calls for a higher one.
type level int

const (
	levelPhrase level = iota // if…then, for every
	levelOr
	levelAnd
	levelNot
	levelRelation
	levelSum
	levelProduct
	levelFraction
	levelFunction // also a power, and a symbol of several letters
	levelAtom
)

// lineWidth is about as many characters as a narrow screen holds.
const lineWidth = 30

// A piece is markup that stays on one line, with its width in characters.
type piece struct {
	markup string
	width  int
}

// A box is a typeset term. A line may break between its pieces.
type box struct {
	pieces []piece
	level  level
	// tall boxes hold a fraction; signed ones start with a minus.
	tall, signed bool
}

func token(tag, attributes, text string) box {
	return box{pieces: []piece{{"<" + tag + attributes + ">" + html.EscapeString(text) + "</" + tag + ">", utf8.RuneCountInString(text)}}, level: levelAtom}
}

// word sets text among symbols. Its spaces do not break, or the browser would drop them.
func word(text string) box { return token("mtext", "", strings.ReplaceAll(text, " ", "\u00a0")) }

// operator is marked infix because a break may leave it first in its <math>.
func operator(sign string) box { return token("mo", ` form="infix"`, sign) }

func tight(sign string) box { return token("mo", ` stretchy="false" lspace="0" rspace="0"`, sign) }

// then continues a box, with a chance to break the line between the two.
func (b box) then(next box) box {
	b.pieces, b.tall = slices.Concat(b.pieces, next.pieces), b.tall || next.tall
	return b
}

// glue continues a box on the same line.
func (b box) glue(next box) box {
	last := len(b.pieces) - 1
	joined := b.then(next)
	joined.pieces[last] = piece{b.pieces[last].markup + next.pieces[0].markup, b.pieces[last].width + next.pieces[0].width}
	joined.pieces = slices.Delete(joined.pieces, last+1, last+2)
	return joined
}

func (b box) at(l level) box {
	b.level = l
	return b
}

// whole makes one piece of a box.
func (b box) whole() piece {
	var p piece
	for _, part := range b.pieces {
		p.markup, p.width = p.markup+part.markup, p.width+part.width
	}
	p.markup = "<mrow>" + p.markup + "</mrow>"
	return p
}

// layout puts boxes in an element that arranges them, such as mfrac.
func layout(tag string, l level, parts ...box) box {
	b, inner := box{level: l}, piece{}
	for _, part := range parts {
		p := part.whole()
		inner, b.tall = piece{inner.markup + p.markup, max(inner.width, p.width)}, b.tall || part.tall
	}
	b.pieces = []piece{{"<" + tag + ">" + inner.markup + "</" + tag + ">", inner.width}}
	return b
}

// fence stretches round what is tall, unless that would keep a long box from breaking.
func (b box) fence(left, right string) box {
	if b.tall && (len(b.pieces) == 1 || b.whole().width <= 3*lineWidth/2) {
		const stretchy = ` stretchy="true" symmetric="true" lspace="0" rspace="0"`
		return layout("mrow", levelAtom, token("mo", stretchy, left).glue(layout("mrow", b.level, b)).glue(token("mo", stretchy, right)))
	}
	return tight(left).glue(b).glue(tight(right))
}

// atLeast brackets a box that binds less tightly than l.
func (b box) atLeast(l level) box {
	if b.level < l {
		return b.fence("(", ")")
	}
	return b
}

// operand is atLeast for what follows an operator, where a minus sign needs brackets too.
func (b box) operand(l level) box {
	if b.signed {
		return b.fence("(", ")")
	}
	return b.atLeast(l)
}

// html writes a run of <math> elements, since browsers do not break lines within one.
func (b box) html() template.HTML {
	const open = `<math displaystyle="true">`
	var out strings.Builder
	out.WriteString(`<span class="formula">` + open)
	width := 0
	for _, p := range b.pieces {
		if width > 0 && width+p.width > lineWidth/2 {
			out.WriteString("</math><wbr>" + open)
			width = 0
		}
		out.WriteString(p.markup)
		width += p.width
	}
	return template.HTML(out.String() + "</math></span>") // every text was escaped by token
}
