package main

import (
	"bufio"
	"bytes"
	"io"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

func TestTheAPIAnswersAsTheCommandsDo(t *testing.T) {
	server := exec.Command("lintel", "serve", "--addr", "0") // TestMain puts it on the path
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	defer server.Process.Kill() //nolint:errcheck // it has ended, unless the test failed
	line, _ := bufio.NewReader(out).ReadString('\n')
	base := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line)
	if base == "" {
		t.Fatalf("serve prints %q", line)
	}
	for _, c := range []struct{ command, route, body string }{
		{"eval nbc-2020 9.4.2.2 site.location=Nanaimo roof.width=8", "eval", `{"code": "nbc-2020", "names": ["9.4.2.2"], "given": {"site.location": "Nanaimo", "roof.width": 8}}`},
		{"eval bcbc-2024 site.location=Nanaimo --on 2025-01-01 --explain", "eval", `{"code": "bcbc-2024", "on": "2025-01-01", "given": {"site.location": "Nanaimo"}, "explain": true}`},
		{"show", "show", ""},
		{"show obc-2024+pcf-2048 9.4.2.2 table.C2", "show?code=obc-2024+pcf-2048&name=9.4.2.2&name=table.C2", ""},
		{"diff nbc-2020 pcf-2048", "diff?old=nbc-2020&new=pcf-2048", ""},
		{"impact nbc-2020 pcf-2048 part9.snow.S --vary roof.width=4:8:4 --round 2", "impact",
			`{"old": "nbc-2020", "new": "pcf-2048", "names": ["part9.snow.S"], "vary": {"roof.width": "4:8:4"}, "round": 2}`},
	} {
		var want bytes.Buffer
		run(append(strings.Fields(c.command), "--format", "json"), nil, &want, io.Discard)
		request, _ := http.NewRequest(map[bool]string{true: http.MethodGet, false: http.MethodPost}[c.body == ""], base+"api/"+c.route, strings.NewReader(c.body))
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := io.ReadAll(response.Body)
		if response.Body.Close(); response.StatusCode != http.StatusOK || !bytes.Equal(got, want.Bytes()) {
			t.Errorf("for %s the API gives %d:\n%.600s\nnot\n%.600s", c.command, response.StatusCode, got, &want)
		}
	}
	if runtime.GOOS == "windows" {
		return
	}
	if err := server.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	} else if err := server.Wait(); err != nil {
		t.Errorf("after Ctrl-C: %v", err)
	}
}
