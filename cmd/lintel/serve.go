package main

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/signal"
	"strconv"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/lintel-rules/lintel/cmd/lintel/internal/web"
)

const loopback = "127.0.0.1"

func serveVerb() verb {
	return verb{
		name: "serve", arguments: "[--addr HOST:PORT]", summary: "Start the workbench, for a web browser",
		details: `Open the address that it prints, to browse, calculate, compare and check codes. An edited file
in a --lib library shows on the next page load. Programs can use the JSON API that /api/openapi.json
describes. The server writes nothing, and has no passwords. Ctrl-C stops it.`,
		example: "lintel serve\nlintel serve --lib my-library --addr 127.0.0.1:9000",
		setup: func(flags *pflag.FlagSet) func(*session, []string) error {
			addr := flags.String("addr", loopback+":8080", "listen on `HOST:PORT`; port 0 takes any that is free")
			return func(s *session, args []string) error { return runServe(s, args, *addr) }
		},
	}
}

func runServe(s *session, args []string, addr string) error {
	if len(args) > 0 {
		return usageError("serve takes no arguments: choose the code in the browser")
	} else if s.on != "" {
		return usageError("serve takes no date: choose it in the browser")
	} else if _, err := s.library(); err != nil {
		return err
	}
	host, port, err := net.SplitHostPort(addr)
	if _, isPort := strconv.ParseUint(addr, 10, 16); isPort == nil {
		port = addr
	} else if err != nil {
		return usageError(fmt.Sprintf("%q is not an address such as %s:8080", addr, loopback))
	}
	if host == "" { // only an address that says so opens the server to other machines
		host = loopback
	}
	addr = net.JoinHostPort(host, port)
	server, err := web.New(addr, s.libraryDirs())
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", addr)
	if err != nil {
		return fmt.Errorf("cannot serve: %w\n    choose another address with --addr", err)
	}
	defer listener.Close()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := announce(s, listener.Addr().(*net.TCPAddr)); err != nil {
		return err
	}
	return server.Serve(ctx, listener)
}

func announce(s *session, at *net.TCPAddr) error {
	host := at.IP.String()
	if !at.IP.IsLoopback() {
		fmt.Fprintln(s.stderr, "lintel: warning: anyone who can reach this machine can read the libraries")
	}
	if at.IP.IsUnspecified() {
		host = loopback
	}
	url := "http://" + net.JoinHostPort(host, strconv.Itoa(at.Port)) + "/"
	if s.format != "json" {
		fmt.Fprintf(s.out, "The workbench is at %s\nPress Ctrl-C to stop it.\n", url)
	} else if err := writeJSON(s.out, map[string]string{"url": url}); err != nil {
		return err
	}
	return s.out.Flush()
}
