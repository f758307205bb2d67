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
	var settings []*kong.Flag
	usedBy := map[string][]string{}
	for _, name := range []string{"serve", "worker", "dev"} {
		at := slices.IndexFunc(parser.Model.Children, func(command *kong.Node) bool { return command.Name == name })
		for _, setting := range parser.Model.Children[at].Flags {
			if usedBy[setting.Name] == nil {
				settings = append(settings, setting)
			}
			usedBy[setting.Name] = append(usedBy[setting.Name], name)
		}
	}
	table := "\n| Variable | Default | Range | Commands | Meaning |\n|---|---|---|---|---|\n"
	for _, setting := range settings {
		meaning := strings.Replace(setting.Help, " (default: "+setting.Default+")", "", 1)
		table += fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", setting.Envs[0], setting.Default,
			strings.Replace(setting.Tag.Get("within"), ",", " to ", 1), strings.Join(usedBy[setting.Name], ", "), meaning)
	}
	return table
}
