package format_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/aifvzip/aifvzip/aifv"
	"github.com/aifvzip/aifvzip/format"
)

// List the blocks of a compressed stream without decoding them.
func ExampleScanner() {
	compressed, err := aifv.Encode(nil, make([]byte, 10000), &aifv.WriterOptions{BlockSize: 4096})
	if err != nil {
		log.Fatal(err)
	}
	s := format.NewScanner(bytes.NewReader(compressed))
	for {
		item, err := s.Next()
		if err == io.EOF {
			break
		}
		if err != nil {
			log.Fatal(err)
		}
		switch item.Kind {
		case format.Block:
			fmt.Println("block of", item.Size, "bytes at", item.Position)
		case format.FrameEnd:
			fmt.Println("total", item.Position)
		}
	}
	// Output:
	// block of 4096 bytes at 0
	// block of 4096 bytes at 4096
	// block of 1808 bytes at 8192
	// total 10000
}
