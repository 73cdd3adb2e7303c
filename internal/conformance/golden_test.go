package conformance

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/format"
	"github.com/aifvzip/aifvzip/internal/reference"
)

const (
	goldenDir    = "../../testdata/golden"
	manifestPath = goldenDir + "/manifest.txt"
	goldenLimit  = 2 * reference.MaxGroup
)

var addGolden = flag.Bool("add-golden", false, "write the golden files that have a recipe and do not exist yet")

// A goldenFile is a file and its line of the manifest.
type goldenFile struct {
	path  string
	input []byte
	// outcome and detail are the decoded length and SHA-256 of a valid file, and
	// the sentinel and a phrase of the message of an invalid one. A valid dictionary
	// has its identifier.
	outcome, detail string
}

// valid goes by the outcome, since a file stays in its folder when a later version
// of the format defines what it uses.
func (g goldenFile) valid() bool { return !strings.Contains(g.outcome, "Err") }

func validFile(name string, input, data []byte) goldenFile {
	return goldenFile{"valid/" + name + ".aifv", input, strconv.Itoa(len(data)), fmt.Sprintf("%x", sha256.Sum256(data))}
}

func invalidFile(name string, input []byte, sentinel, phrase string) goldenFile {
	return goldenFile{"invalid/" + name + ".aifv", input, sentinel, phrase}
}

// goldenFiles reads what the manifest lists.
func goldenFiles(t testing.TB) (files []goldenFile) {
	manifest, err := os.ReadFile(manifestPath)
	require.NoError(t, err)
	for line := range strings.Lines(string(manifest)) {
		if words := strings.Fields(line); len(words) > 0 && words[0] != "#" {
			input, err := os.ReadFile(filepath.Join(goldenDir, words[0]))
			require.NoError(t, err)
			files = append(files, goldenFile{words[0], input, words[1], strings.Join(words[2:], " ")})
		}
	}
	return files
}

// add writes the file and appends its line, unless the file exists.
func (g goldenFile) add(t *testing.T) {
	file, err := os.OpenFile(filepath.Join(goldenDir, g.path), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if os.IsExist(err) {
		return
	}
	require.NoError(t, err)
	must(file.Write(g.input))
	require.NoError(t, file.Close())
	manifest := must(os.OpenFile(manifestPath, os.O_WRONLY|os.O_APPEND, 0))
	must(fmt.Fprintf(manifest, "%-46s %-16s %s\n", g.path, g.outcome, g.detail))
	require.NoError(t, manifest.Close())
}

// withoutRecipe matches the files that cannot be made again: what encoders and trainers
// wrote, what an earlier generator drew, and those of a version that was then reserved.
var withoutRecipe = regexp.MustCompile(`/(encoded-|released-|dictionary-trained|nesting-every-method-in-|reserved-version-([234]|of))`)

func TestGoldenFilesMatchTheirRecipes(t *testing.T) {
	recipes := map[string]goldenFile{}
	for _, recipe := range append(validRecipes(), invalidRecipes()...) {
		if recipes[recipe.path] = recipe; *addGolden {
			recipe.add(t)
		}
	}
	var listed []string
	for _, file := range goldenFiles(t) {
		listed = append(listed, file.path)
		recipe, ok := recipes[file.path]
		if !ok {
			assert.Regexp(t, withoutRecipe, file.path, "it has no recipe")
			continue
		}
		delete(recipes, file.path)
		assert.True(t, bytes.Equal(recipe.input, file.input), "%s is not what its recipe makes", file.path)
		assert.Equal(t, recipe.outcome+" "+recipe.detail, file.outcome+" "+file.detail, file.path)
	}
	assert.Empty(t, slices.Collect(maps.Keys(recipes)), "run with -add-golden")
	assert.ElementsMatch(t, must(fs.Glob(os.DirFS(goldenDir), "*/*")), listed)
}

func TestGoldenFiles(t *testing.T) {
	t.Parallel()
	for _, file := range goldenFiles(t) {
		t.Run(file.path, func(t *testing.T) {
			if file.isDictionary() {
				if d, err := requireAgreementOnDictionary(t, file.input); file.valid() {
					require.NoError(t, err)
					assert.Equal(t, file.detail, fmt.Sprintf("%08x", d.ID()))
				} else {
					assert.ErrorContains(t, err, file.detail)
				}
				return
			}
			data, err := requireAgreement(t, file.input, goldenLimit)
			_, errAt := readAllAt(file.input, goldenLimit)
			if file.valid() {
				require.NoError(t, err)
				got := validFile("", nil, data)
				assert.Equal(t, file.outcome, got.outcome)
				assert.Equal(t, file.detail, got.detail)
				if strings.Contains(file.path, "false-checkpoint") {
					assert.ErrorIs(t, errAt, format.ErrCorrupt, "ReaderAt")
				} else {
					assert.NoError(t, errAt, "ReaderAt")
				}
				return
			}
			assert.Equal(t, file.outcome, verdict(err), "reference: %v", err)
			assert.Equal(t, file.outcome, verdict(errAt), "ReaderAt: %v", errAt)
			for _, way := range sequential {
				_, err := way.decode(file.input, goldenLimit)
				assert.Equal(t, file.outcome, verdict(err), way.name)
				assert.ErrorContains(t, err, file.detail, way.name)
			}
		})
	}
}
