package source

import (
	"encoding/json"
	"errors"
	"io"
	"strconv"
	"strings"
)

// ParseJSON gives the file's one value, as the same tree that TOML gives.
func ParseJSON(file *File) (*Node, error) {
	b := jsonBuilder{file, json.NewDecoder(strings.NewReader(file.Text))}
	b.decoder.UseNumber()
	root := &Node{Key: "the file", KeyPos: file.At(0)}
	if err := b.fill(root, 0); err != nil {
		return nil, err
	}
	after := b.next()
	if _, err := b.decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, after.Errorf("syntax", "this is not valid JSON: more follows the first value")
	}
	return root, nil
}

type jsonBuilder struct {
	file    *File
	decoder *json.Decoder
}

// next is where the coming token starts.
func (b jsonBuilder) next() Pos {
	rest := strings.TrimLeft(b.file.Text[b.decoder.InputOffset():], " \t\n,:")
	return b.file.At(len(b.file.Text) - len(rest))
}

func (b jsonBuilder) token() (json.Token, Pos, error) {
	at := b.next()
	token, err := b.decoder.Token()
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, at, at.Errorf("syntax", "this is not valid JSON: it ends too soon")
	case err != nil:
		return nil, at, at.Errorf("syntax", "this is not valid JSON: %v", err)
	}
	return token, at, nil
}

func (b jsonBuilder) fill(n *Node, depth int) error {
	token, at, err := b.token()
	if err != nil {
		return err
	}
	n.Pos = at
	switch value := token.(type) {
	case string:
		n.Kind, n.Text = String, value
	case bool:
		n.Kind, n.Text = Bool, strconv.FormatBool(value)
	case json.Number:
		return n.setNumber(value.String())
	case json.Delim:
		if depth > maxNesting {
			return tooDeep(at)
		}
		if value == '[' {
			n.Kind = Array
		}
		return b.fillChildren(n, depth)
	default:
		n.Kind = Null
	}
	return nil
}

func (b jsonBuilder) fillChildren(n *Node, depth int) error {
	for b.decoder.More() {
		child := &Node{Key: n.Key, KeyPos: n.KeyPos}
		if n.Kind == Table {
			key, at, err := b.token()
			if err != nil {
				return err
			}
			child.Key, _ = key.(string)
			child.KeyPos = at
			if known := n.Get(child.Key); known != nil {
				return repeated(child, known)
			}
		}
		if err := b.fill(child, depth+1); err != nil {
			return err
		}
		n.add(child)
	}
	_, _, err := b.token()
	return err
}
