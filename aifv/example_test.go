package aifv_test

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"

	"github.com/aifvzip/aifvzip/aifv"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	data := bytes.Repeat([]byte("FFFFFFF:FFFFFFFFFFF,"), 5000)
	compressed, err := aifv.Encode(nil, data, nil)
	check(err)
	restored, err := aifv.Decode(nil, compressed, &aifv.ReaderOptions{MaxSize: 1 << 20})
	check(err)

	fmt.Println("restored:", bytes.Equal(restored, data))
	fmt.Println("under a bit a byte:", 8*len(compressed) < len(data))
	// Output:
	// restored: true
	// under a bit a byte: true
}

func Example_file() {
	f, err := os.CreateTemp("", "*.aifv")
	check(err)
	defer os.Remove(f.Name())
	defer f.Close()

	zw := aifv.NewWriter(f)
	_, err = io.WriteString(zw, "almost instantaneous\n")
	check(err)
	check(zw.Close()) // completes the frame, and leaves f open

	_, err = f.Seek(0, io.SeekStart)
	check(err)
	zr, err := aifv.NewReader(f)
	check(err)
	_, err = io.Copy(os.Stdout, zr)
	check(err)
	// Output: almost instantaneous
}

// A Writer keeps its memory across Reset, so a pool of them allocates nothing
// once it is warm.
func ExampleWriter_Reset_pool() {
	writers := sync.Pool{New: func() any { return new(aifv.Writer) }}
	compress := func(dst io.Writer, message string) error {
		zw := writers.Get().(*aifv.Writer)
		defer writers.Put(zw)
		zw.Reset(dst)
		if _, err := io.WriteString(zw, message); err != nil {
			return err
		}
		return zw.Close()
	}

	var frames bytes.Buffer
	check(compress(&frames, "frames "))
	check(compress(&frames, "concatenate"))
	data, err := aifv.Decode(nil, frames.Bytes(), nil)
	check(err)
	fmt.Printf("%s\n", data)
	// Output: frames concatenate
}

// Neither format reads the other, so a program that has stored gzip data tells
// them apart by their magic numbers.
func Example_gzip() {
	open := func(r io.Reader) (io.Reader, error) {
		br := bufio.NewReader(r)
		head, err := br.Peek(4)
		switch {
		case bytes.HasPrefix(head, []byte("\xA1FV\x1A")):
			return aifv.NewReader(br)
		case bytes.HasPrefix(head, []byte("\x1F\x8B")):
			return gzip.NewReader(br)
		case err != nil && err != io.EOF:
			return nil, err
		}
		return br, nil // not compressed
	}

	var before, after bytes.Buffer
	for text, w := range map[string]io.WriteCloser{"gzip\n": gzip.NewWriter(&before), "aifv\n": aifv.NewWriter(&after)} {
		_, err := io.WriteString(w, text)
		check(err)
		check(w.Close())
	}
	for _, stored := range []io.Reader{&before, &after, strings.NewReader("plain\n")} {
		r, err := open(stored)
		check(err)
		_, err = io.Copy(os.Stdout, r)
		check(err)
	}
	// Output:
	// gzip
	// aifv
	// plain
}

// The coding is not a registered one, so both ends have to agree on its name.
func Example_http() {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var body io.Writer = w
		w.Header().Set("Vary", "Accept-Encoding")
		if r.Header.Get("Accept-Encoding") == "aifv" {
			w.Header().Set("Content-Encoding", "aifv")
			zw := aifv.NewWriter(w)
			defer zw.Close()
			body = zw
		}
		fmt.Fprintln(body, "0 0 0 0 1 0 0 0")
	}))
	defer server.Close()

	request, err := http.NewRequest(http.MethodGet, server.URL, nil)
	check(err)
	request.Header.Set("Accept-Encoding", "aifv")
	response, err := server.Client().Do(request)
	check(err)
	defer response.Body.Close()

	var body io.Reader = response.Body
	if response.Header.Get("Content-Encoding") == "aifv" {
		body, err = aifv.NewReaderOptions(body, &aifv.ReaderOptions{MaxSize: 1 << 20})
		check(err)
	}
	_, err = io.Copy(os.Stdout, body)
	check(err)
	// Output: 0 0 0 0 1 0 0 0
}

func Example_tar() {
	var archive bytes.Buffer
	zw := aifv.NewWriter(&archive)
	tw := tar.NewWriter(zw)
	check(tw.WriteHeader(&tar.Header{Name: "mask.bin", Mode: 0o644, Size: 1000}))
	_, err := tw.Write(make([]byte, 1000))
	check(err)
	check(tw.Close())
	check(zw.Close())

	zr, err := aifv.NewReader(&archive)
	check(err)
	for tr := tar.NewReader(zr); ; {
		header, err := tr.Next()
		if err == io.EOF {
			break
		}
		check(err)
		fmt.Println(header.Name, header.Size)
	}
	// Output: mask.bin 1000
}

// The method has no assigned number, so only programs that register the same one
// can read the archive.
func Example_zip() {
	const method = 0xA1F0

	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	zw := new(aifv.Writer) // a zip.Writer has one entry open at a time, so all can share this
	w.RegisterCompressor(method, func(dst io.Writer) (io.WriteCloser, error) {
		zw.Reset(dst)
		return zw, nil
	})
	entry, err := w.CreateHeader(&zip.FileHeader{Name: "bases.txt", Method: method})
	check(err)
	_, err = io.WriteString(entry, "AAAAAAAGAAAAAAAT\n")
	check(err)
	check(w.Close())

	r, err := zip.NewReader(bytes.NewReader(archive.Bytes()), int64(archive.Len()))
	check(err)
	r.RegisterDecompressor(method, func(src io.Reader) io.ReadCloser {
		zr := new(aifv.Reader)
		zr.Reset(src) // an error sticks, so Read returns it
		return zr
	})
	f, err := r.Open("bases.txt")
	check(err)
	defer f.Close()
	_, err = io.Copy(os.Stdout, f)
	check(err)
	// Output: AAAAAAAGAAAAAAAT
}

func ExampleReaderAt() {
	var lines strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&lines, "%07d\n", i)
	}
	compressed, err := aifv.Encode(nil, []byte(lines.String()), &aifv.WriterOptions{BlockSize: 64 << 10, Index: true})
	check(err)

	zr, err := aifv.NewReaderAt(bytes.NewReader(compressed), int64(len(compressed)))
	check(err)
	fmt.Println(zr.Size(), "bytes")
	_, err = io.Copy(os.Stdout, io.NewSectionReader(zr, 8*54321, 16))
	check(err)
	// Output:
	// 800000 bytes
	// 0054321
	// 0054322
}

func ExampleWriter_WriteSkippable() {
	const nameTag = 'N'

	var compressed bytes.Buffer
	zw := aifv.NewWriter(&compressed)
	check(zw.WriteSkippable(nameTag, []byte("scan.raw")))
	_, err := zw.Write(make([]byte, 500))
	check(err)
	check(zw.Close())

	var name string
	data, err := aifv.Decode(nil, compressed.Bytes(), &aifv.ReaderOptions{
		OnSkippable: func(tag byte, data []byte) error {
			if tag == nameTag {
				name = string(data)
			}
			return nil
		},
	})
	check(err)
	fmt.Println(name, len(data))
	// Output: scan.raw 500
}
