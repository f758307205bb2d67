package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/require"
)

var updateSettingsPage = flag.Bool("update", false, "rewrite the table in docs/settings.md")

func TestSettingsPageListsEverySetting(t *testing.T) {
	const path, marker = "../../docs/settings.md", "<!-- Written by: go test ./cmd/dohovir -run SettingsPage -update -->\n"
	page, err := os.ReadFile(path)
	require.NoError(t, err)
	prose, _, found := strings.Cut(string(page), marker)
	require.True(t, found)

	want := prose + marker + settingsTable(t)
	if *updateSettingsPage {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
		return
	}
	require.Equal(t, want, string(page))
}

func settingsTable(t *testing.T) string {
	parser, err := newParser(t.Context())
	require.NoError(t, err)
	table, listed := "\n| Variable | Default | Meaning |\n|---|---|---|\n", map[string]bool{}
	for _, name := range []string{"serve", "worker", "dev"} {
		at := slices.IndexFunc(parser.Model.Children, func(command *kong.Node) bool { return command.Name == name })
		for _, setting := range parser.Model.Children[at].Flags {
			if listed[setting.Name] {
				continue
			}
			listed[setting.Name] = true
			meaning := strings.Replace(setting.Help, " (default: "+setting.Default+")", "", 1)
			if low, high, bounded := strings.Cut(setting.Tag.Get("within"), ","); bounded {
				meaning += fmt.Sprintf(" From %s to %s.", low, high)
			}
			if name == "dev" {
				meaning = "`dev` only. " + meaning
			}
			table += fmt.Sprintf("| `%s` | %s | %s |\n", setting.Envs[0], setting.Default, meaning)
		}
	}
	return table
}
