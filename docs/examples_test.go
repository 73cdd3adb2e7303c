package docs

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// imports are the packages that an example may use without importing them.
var imports = strings.Fields(`bufio bytes compress/gzip errors fmt io log os strings time
	github.com/aifvzip/aifvzip/aifv github.com/aifvzip/aifvzip/format
	github.com/aifvzip/aifvzip/model github.com/aifvzip/aifvzip/stream`)

// givens are the variables that an example may use without declaring them.
const givens = `
var (
	file                     *os.File
	src, r                   io.Reader
	dst                      io.Writer
	zw                       *aifv.Writer
	data, message            []byte
	split                    aifv.Split
	samples                  [][]byte
	fileSize, offset, length int64
)
`

var (
	goBlock      = regexp.MustCompile("(?s)```go\\n(.*?)```")
	declarations = regexp.MustCompile(`(?m)^(import|func) `)
	twoResults   = regexp.MustCompile(`return (nil|\w+), `)
)

// program completes an example, which is declarations or else the body of a function.
func program(example string) string {
	source := "package example\n"
	for _, path := range imports {
		if !strings.Contains(example, `"`+path+`"`) {
			source += fmt.Sprintf("import %q\n", path)
		}
	}
	switch {
	case declarations.MatchString(example):
		return source + example + givens
	case twoResults.MatchString(example):
		return source + givens + "func _() (any, error) {\n" + example + "panic(0) }"
	}
	return source + givens + "func _() error {\n" + example + "panic(0) }"
}

// compiledPackages imports what the go command has compiled.
func compiledPackages(t *testing.T, files *token.FileSet) types.Importer {
	listing, err := exec.Command("go", append([]string{"list", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, imports...)...).Output()
	require.NoError(t, err)
	exports := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, export, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = export
	}
	return importer.ForCompiler(files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
}

// faultsOf returns what the compiler would say of an example, but for unused names.
func faultsOf(example string, files *token.FileSet, packages types.Importer) (faults []error) {
	file, err := parser.ParseFile(files, "example.go", program(example), 0)
	if err != nil {
		return []error{err}
	}
	config := types.Config{Importer: packages, Error: func(err error) {
		if !strings.Contains(err.Error(), "and not used") {
			faults = append(faults, err)
		}
	}}
	_, _ = config.Check("example", files, []*ast.File{file}, nil) // Error has had them all
	return faults
}

func TestExamplesCompile(t *testing.T) {
	files := token.NewFileSet()
	packages := compiledPackages(t, files)
	require.NotEmpty(t, faultsOf("zw.NoSuchMethod()\n", files, packages))

	pages, err := filepath.Glob("*.md")
	require.NoError(t, err)
	examples := 0
	for _, page := range append(pages, "../README.md", "../CHANGELOG.md") {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		for _, match := range goBlock.FindAllStringSubmatch(string(text), -1) {
			assert.Empty(t, faultsOf(match[1], files, packages), "%s:\n%s", page, match[1])
			examples++
		}
	}
	assert.Positive(t, examples)
}
