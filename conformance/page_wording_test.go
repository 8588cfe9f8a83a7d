package conformance_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lintel-rules/lintel/interp"
)

// heading gives a file that is no Article, such as roof.toml, a title.
func heading(a interp.Article) string {
	if a.Title == "" {
		return "Shared inputs: " + a.Number
	}
	return a.Number + " " + a.Title
}

// sentences words a set of numbers, as in "Sentences (1) to (3), (5)".
func sentences(numbers []int) string {
	slices.Sort(numbers)
	if numbers = slices.Compact(numbers); len(numbers) == 1 {
		return fmt.Sprintf("Sentence (%d)", numbers[0])
	}
	var parts []string
	for len(numbers) > 0 {
		run := 1
		for run < len(numbers) && numbers[run] == numbers[0]+run {
			run++
		}
		if run < 3 {
			parts, numbers = append(parts, fmt.Sprintf("(%d)", numbers[0])), numbers[1:]
		} else {
			parts, numbers = append(parts, fmt.Sprintf("(%d) to (%d)", numbers[0], numbers[run-1])), numbers[run:]
		}
	}
	return "Sentences " + strings.Join(parts, ", ")
}

// readings has a list item for each reading of a quantity or its cases, and for each acknowledged fault.
func readings(q interp.Quantity) []string {
	var items []string
	if q.Reading != "" {
		items = append(items, fmt.Sprintf("- **Reading,** `%s`: %s\n", q.Name, prose(q.Reading)))
	}
	for _, c := range q.Cases {
		if c.Reading != "" {
			items = append(items, fmt.Sprintf("- **Reading,** `%s`, case `%s`: %s\n", q.Name, c.Name, prose(c.Reading)))
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(q.Acknowledged)) {
		items = append(items, fmt.Sprintf("- **Acknowledged (%s),** `%s`: %s\n", kind, q.Name, prose(q.Acknowledged[kind])))
	}
	return items
}

func quoted(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "`" + strings.Join(names, "`, `") + "`"
}

// prose puts a rule file's text on one line of Markdown.
func prose(text string) string {
	return strings.ReplaceAll(strings.Join(strings.Fields(text), " "), "*", `\*`)
}
