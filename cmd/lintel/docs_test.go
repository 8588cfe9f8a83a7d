package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	shellWord   = regexp.MustCompile(`"[^"]*"|\S+`)
)

// TestPages follows a page as a reader would. A toml block is saved under the name in its first line.
// In a console block each command is run, and must print the lines below it, with … for anything.
func TestPages(t *testing.T) {
	for _, page := range []string{"README.md", "docs/tutorial.md"} {
		t.Run(page, func(t *testing.T) {
			commands := 0
			for _, block := range fencedBlock.FindAllStringSubmatch(enterPage(t, page), -1) {
				switch name, _, _ := strings.Cut(block[2], "\n"); block[1] {
				case "toml":
					if err := os.WriteFile(strings.TrimPrefix(name, "# "), []byte(block[2]), 0o644); err != nil {
						t.Fatal(err)
					}
				case "console":
					for _, exchange := range strings.Split("\n"+strings.TrimSuffix(block[2], "\n"), "\n$ ")[1:] {
						command, want, _ := strings.Cut(exchange+"\n", "\n")
						followCommand(t, command, want)
						commands++
					}
				}
			}
			if commands == 0 {
				t.Error("the page has no commands")
			}
		})
	}
}

func TestReadmeTable(t *testing.T) {
	rows := regexp.MustCompile("\\| `(lintel .*)` \\|").FindAllStringSubmatch(enterPage(t, "README.md"), -1)
	if len(rows) == 0 {
		t.Fatal("the table is gone")
	}
	for _, row := range rows {
		var out strings.Builder
		if row[1] != "lintel serve" && run(strings.Fields(row[1])[1:], nil, &out, &out) != 0 {
			t.Errorf("%s:\n%s", row[1], &out)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	link, heading, unsaid := regexp.MustCompile(`\]\(([^):#]*)#?([^):]*)\)`), regexp.MustCompile(`(?m)^#+ (.*)`), regexp.MustCompile(`[^\w -]`)
	for _, page := range append(pages, "../../README.md") {
		text, _ := os.ReadFile(page)
		for _, found := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(string(text), ""), -1) {
			target := page
			if found[1] != "" {
				target = filepath.Join(filepath.Dir(page), found[1])
			}
			_, err := os.Stat(target)
			content, _ := os.ReadFile(target)
			ok := err == nil && found[2] == ""
			for _, h := range heading.FindAllStringSubmatch(string(content), -1) {
				ok = ok || strings.ReplaceAll(unsaid.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == found[2]
			}
			if !ok {
				t.Errorf("%s: %s leads nowhere", page, found[0])
			}
		}
	}
}

// enterPage reads a page, and moves to a folder that has only the examples.
func enterPage(t *testing.T, page string) string {
	text, err := os.ReadFile(filepath.Join("../..", page))
	dir := t.TempDir()
	if err == nil {
		err = os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("../../examples"))
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	t.Setenv("LINTEL_LIB", "")
	return string(text)
}

func followCommand(t *testing.T, command, want string) {
	const completeTables = "../shared/data"
	words := shellWord.FindAllString(command, -1)
	for i, word := range words {
		if words[i] = strings.Trim(word, `"`); word == completeTables {
			if words[i] = os.Getenv("LINTEL_TEST_DATA"); words[i] == "" {
				return
			}
		}
	}
	if words[0] == "rm" {
		for _, name := range words[1:] {
			if err := os.Remove(name); err != nil {
				t.Fatal(err)
			}
		}
		return
	}
	var out, errs strings.Builder
	status := run(words[1:], nil, &out, &errs)
	pattern := strings.NewReplacer("…\n", `(?:.*\n)+`, "…", `.*`).Replace(regexp.QuoteMeta(want))
	if status == exitBadUse || errs.Len() > 0 || !regexp.MustCompile(`\A`+pattern+`\z`).MatchString(out.String()) {
		t.Errorf("%s\nwant:\n%s\ngot:\n%s%s", command, want, &out, &errs)
	}
}
