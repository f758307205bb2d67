package main

import (
	"context"
	"fmt"
	"runtime"
)

// version is set by the Makefile and the Dockerfile, through the linker.
var version = "unreleased"

type versionCommand struct{}

func (versionCommand) Run(context.Context) error {
	_, err := fmt.Printf("dohovir %s (%s, %s/%s)\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
