package main

import (
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheVersionWithoutTheMakefile(t *testing.T) {
	commit := []debug.BuildSetting{{Key: "vcs", Value: "git"}, {Key: "vcs.revision", Value: "0123456789abcdef0123"}}
	assert.Equal(t, "v1.2.0", versionOf(&debug.BuildInfo{Main: debug.Module{Version: "v1.2.0"}, Settings: commit}))
	assert.Equal(t, "0123456789ab", versionOf(&debug.BuildInfo{Main: debug.Module{Version: "(devel)"}, Settings: commit}))
	assert.Equal(t, "unreleased", versionOf(&debug.BuildInfo{Main: debug.Module{Version: "(devel)"}}))
}
