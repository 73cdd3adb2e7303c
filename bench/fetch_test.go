//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/aifvzip/aifvzip/internal/datagen"
)

func TestFetchScript(t *testing.T) {
	for _, program := range []string{"bash", "curl", "gzip", "unzip"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip(err)
		}
	}
	data := datagen.New(1).Text(1<<20 + 100)
	var gzipped, zipped bytes.Buffer
	gzipWriter, zipWriter := gzip.NewWriter(&gzipped), zip.NewWriter(&zipped)
	gzipWriter.Write(data[:3000])
	require.NoError(t, gzipWriter.Close())
	for name, content := range map[string][]byte{"cow.obj": data[1:3000], "a cow [1].ply": data[:3000]} {
		member, err := zipWriter.Create(name)
		require.NoError(t, err)
		member.Write(content)
	}
	require.NoError(t, zipWriter.Close())
	served := map[string][]byte{"a b/楚[1].txt": data, "a.gz": gzipped.Bytes(), "a.zip": zipped.Bytes(), "changed": data[1:]}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if content, ok := served[strings.TrimPrefix(r.URL.Path, "/owner/name/raw/abc/")]; ok {
			w.Write(content)
		} else {
			http.NotFound(w, r)
		}
	}))
	defer server.Close()

	folder, sources := t.TempDir(), filepath.Join(t.TempDir(), "sources.tsv")
	line := func(file string, size int, path, unpacking string) string {
		return fmt.Sprintf("%s\t%d\t%x\towner/name\tabc\t%s\t%s\tcredit\n", file, size, sha256.Sum256(data[:size]), path, unpacking)
	}
	fetch := func(lines ...string) (string, error) {
		require.NoError(t, os.WriteFile(sources, []byte("# A comment.\n"+strings.Join(lines, "")), 0o666))
		script := exec.Command("bash", "fetch.sh", folder)
		script.Env = append(os.Environ(), "SOURCES="+sources, "SERVER="+server.URL, "no_proxy=*")
		out, err := script.CombinedOutput()
		return string(out), err
	}

	out, err := fetch(line("wide/x/text-a", 1<<20+50, "a b/楚[1].txt", "none"), line("wide/x/text-b", 2000, "a.gz", "gz"),
		line("early/c", 3000, "a.zip", "zip *.ply"), line("large/e", 3000, "a.zip", "zip"), line("early/d", 1, "d", "manual: decode it"))
	require.NoError(t, err, out)
	assert.Contains(t, out, "early/d is left out")
	for file, size := range map[string]int{"wide/x/text-a": 1<<20 + 50, "messages/text-a": 1 << 20, "wide/x/text-b": 2000, "early/c": 3000, "large/e": 3000} {
		got, err := os.ReadFile(filepath.Join(folder, file))
		require.NoError(t, err)
		assert.True(t, bytes.Equal(data[:size], got), file)
	}
	assert.NoFileExists(t, filepath.Join(folder, "messages/text-b"))

	out, err = fetch(line("e", 10, "changed", "none"), line("f", 10, "gone", "none"), line("g", 10, "changed", "gz"), line("early/c", 3000, "gone", "none"))
	assert.Error(t, err)
	for _, want := range []string{"e has the wrong checksum", "f could not be fetched", "g could not be unpacked", "early/c is there", "3 files are missing"} {
		assert.Contains(t, out, want)
	}
	assert.NoFileExists(t, filepath.Join(folder, "e"))
}
