package main

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func membersOf(groups []group, names []string) map[string][]string {
	members := map[string][]string{}
	for _, g := range groups {
		members[g.name] = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !g.contains(name) })
	}
	return members
}

func TestGroupsByPattern(t *testing.T) {
	names := []string{"old/text-a", "old/binary-b.jpeg", "old/binary-c", "new/text-d"}
	file := filepath.Join(t.TempDir(), "groups.txt")
	require.NoError(t, os.WriteFile(file, []byte("# comment\n\ngeneral = text-*, binary-*, !*.jpeg\nold=old/*\n"), 0o666))

	groups, err := parseGroups(nil, file)
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"general": {names[0], names[2], names[3]}, "old": names[:3]}, membersOf(groups, names))

	groups, err = parseGroups([]string{"old", "binary", "all", "d=*-d"}, file)
	require.NoError(t, err)
	assert.Equal(t, map[string][]string{"old": names[:3], "binary": names[1:3], "all": names, "d": names[3:]}, membersOf(groups, names))
}

func TestGroupsByPrefix(t *testing.T) {
	names := []string{"f/a-1", "f/![b]-2", "g/a-3-4", "f/none"}
	assert.Equal(t, map[string][]string{"a": {names[0], names[2]}, "![b]": names[1:2], "all": names[:3]}, membersOf(groupsByPrefix(names[:3]), names[:3]))
	assert.Equal(t, []group{prefixGroup("a")}, groupsByPrefix(names[:1]))
	assert.Equal(t, []group{everyFile}, groupsByPrefix(names))
}
