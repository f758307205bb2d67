package main

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
)

// version is set by the Makefile and the Dockerfile, through the linker. Otherwise Go's own record is used.
var version string

func init() {
	if build, ok := debug.ReadBuildInfo(); ok {
		version = cmp.Or(version, versionOf(build))
	}
}

// versionOf is the module's version, which for an untagged commit ends in its hash.
func versionOf(build *debug.BuildInfo) string {
	if build.Main.Version != "" && build.Main.Version != "(devel)" {
		return build.Main.Version
	}
	for _, setting := range build.Settings {
		if setting.Key == "vcs.revision" {
			return fmt.Sprintf("%.12s", setting.Value)
		}
	}
	return "unreleased"
}

type versionCommand struct{}

func (versionCommand) Run(context.Context) error {
	_, err := fmt.Printf("dohovir %s (%s, %s/%s)\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
