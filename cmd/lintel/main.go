// Lintel evaluates building-code provisions that are written as data. Run "lintel --help" for its commands.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// The exit statuses other than 0.
const (
	exitFinding     = 1
	exitBadUse      = 2
	exitInterrupted = 130
)

// errFinding ends a command that has printed a failed requirement, test or check, or a result that is no answer.
var errFinding = errors.New("finding")

// A verb is one command.
type verb struct {
	name, arguments, summary string
	// details and example complete its help.
	details, example string
	// formats are those that it has besides text and json.
	formats []string
	// setup declares its own flags, and gives the function that runs it on the other arguments.
	setup func(flags *pflag.FlagSet) func(s *session, args []string) error
}

func verbs() []verb {
	return []verb{
		evalVerb(),
		batchVerb(),
		showVerb(),
		testVerb(),
		checkVerb(),
		diffVerb(),
		rebaseVerb(),
		pinVerb(),
		newVerb(),
		impactVerb(),
		serveVerb(),
		schemasVerb(),
	}
}

func main() {
	// Most commands end before a few megabytes of garbage could matter, and collecting it doubles their time.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300)
	}
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{stdin: stdin, stdout: stdout, out: bufio.NewWriter(stdout), stderr: stderr}
	err := s.dispatch(args)
	if flushErr := s.out.Flush(); flushErr != nil {
		err = fmt.Errorf("cannot write the output: %w", flushErr)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errFinding):
		return exitFinding
	}
	if s.report(err); errors.Is(err, errInterrupted) {
		return exitInterrupted
	}
	return exitBadUse
}

func (s *session) dispatch(args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("a command is missing\n\n" + strings.TrimSpace(overview()))
	case args[0] == "help" && len(args) > 1:
		args = []string{args[1], "--help"}
	case args[0] == "help", args[0] == "--help", args[0] == "-h":
		fmt.Fprint(s.out, overview())
		return nil
	case args[0] == "--version":
		fmt.Fprintln(s.out, "lintel", version())
		return nil
	}
	all := verbs()
	at := verbPosition(args)
	i := slices.IndexFunc(all, func(v verb) bool { return v.name == args[at] })
	if i < 0 {
		return fmt.Errorf("there is no command %q\n\n%s", args[at], strings.TrimSpace(overview()))
	}
	return s.runVerb(all[i], slices.Delete(slices.Clone(args), at, at+1))
}

// verbPosition lets the flags that every command has stand before it.
func verbPosition(args []string) int {
	at := 0
	for at < len(args)-1 && strings.HasPrefix(args[at], "--") {
		if !strings.Contains(args[at], "=") {
			at++
		}
		at++
	}
	return min(at, len(args)-1)
}

func (s *session) runVerb(v verb, args []string) error {
	flags := pflag.NewFlagSet(v.name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.SetOutput(io.Discard)
	action := v.setup(flags)
	formats := append([]string{"text", "json"}, v.formats...)
	flags.StringArrayVar(&s.dirs, "lib", nil, "put the library in `DIR` in front (repeatable; or set LINTEL_LIB)")
	flags.StringVar(&s.on, "on", "", "leave out revisions not in force on `DATE`, such as 2025-06-16")
	flags.StringVar(&s.format, "format", "text", "write `FORMAT`: "+strings.Join(formats, ", "))
	help := flags.BoolP("help", "h", false, "show this help")
	s.flags = flags
	err := flags.Parse(args)
	switch {
	case err != nil:
		err = usageError(err.Error())
	case *help:
		fmt.Fprintf(s.out, "Usage: lintel %s %s\n\n%s\n\nFlags:\n%s\nExample:\n  %s\n", v.name, v.arguments, strings.TrimSpace(v.summary+".\n\n"+v.details),
			strings.ReplaceAll(flags.FlagUsagesWrapped(100), "[=true|false]", "             "), strings.ReplaceAll(v.example, "\n", "\n  "))
	case !slices.Contains(formats, s.format):
		err = usageError(fmt.Sprintf("there is no format %q: %s writes %s", s.format, v.name, strings.Join(formats, ", ")))
	default:
		err = action(s, flags.Args())
	}
	if usage := usageError(""); errors.As(err, &usage) {
		return fmt.Errorf("%w\n    usage: lintel %s %s\n    see lintel %[2]s --help", usage, v.name, v.arguments)
	}
	return err
}

// A usageError is reported with the command's form.
type usageError string

func (e usageError) Error() string { return string(e) }

func overview() string {
	var b strings.Builder
	b.WriteString("Lintel evaluates building-code provisions that are written as data.\n\nUsage: lintel COMMAND [arguments]\n\n")
	for _, v := range verbs() {
		fmt.Fprintf(&b, "  %-7s %s\n", v.name, v.summary)
	}
	b.WriteString("\nEach command has --help. Exit status: 0; 1 for a finding; 2 for bad usage or input.\n\nExample:\n  ")
	example, _, _ := strings.Cut(evalVerb().example, "\n")
	return b.String() + example + "\n"
}
