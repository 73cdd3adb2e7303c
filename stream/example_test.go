package stream_test

import (
	"fmt"
	"log"
	"strings"

	"github.com/aifvzip/aifvzip/model"
	"github.com/aifvzip/aifvzip/stream"
)

// A code that both sides know serves any number of short messages, with no header.
func Example() {
	var counts model.Counts
	counts.Add([]byte(strings.Repeat("F", 95) + ":::,#"))
	code, err := model.Build(&counts, 4, stream.MaxLength)
	if err != nil {
		log.Fatal(err)
	}
	encoder, err := stream.NewEncoder(code)
	if err != nil {
		log.Fatal(err)
	}
	decoder, err := stream.NewDecoder(code)
	if err != nil {
		log.Fatal(err)
	}

	for _, message := range []string{"FFFFFFFFFFFF:FFFFFFFFFFFFFFFFFFF", "FFFF,FFFFFFFFFFF", "FF?F"} {
		packed, err := encoder.Encode(nil, []byte(message))
		if err != nil {
			fmt.Println(err)
			continue
		}
		// The length of the message travels apart from its stream.
		restored := make([]byte, len(message))
		if err := decoder.Decode(restored, packed); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d bytes: %s\n", len(packed), restored)
	}
	// Output:
	// 2 bytes: FFFFFFFFFFFF:FFFFFFFFFFFFFFFFFFF
	// 2 bytes: FFFF,FFFFFFFFFFF
	// stream: symbol is not in the code: byte 0x3f at offset 2
}

// Many streams and a regular code decode fastest.
func ExampleEncoder_EncodeWide() {
	message := []byte(strings.Repeat("a wide code for a long message. ", 4000))
	var counts model.Counts
	counts.Add(message)
	var builder model.Builder
	builder.Reset(&counts)
	code := new(model.Code)
	if _, err := builder.Build(code, 2, stream.MaxLength-1); err != nil {
		log.Fatal(err)
	}
	if _, err := builder.Regularize(code, 2); err != nil {
		log.Print(err) // the code is as it was, and decodes eight streams at a time
	}

	encoder, err := stream.NewEncoder(code)
	if err != nil {
		log.Fatal(err)
	}
	sizes := make([]int, stream.MaxWideStreams)
	packed, err := encoder.EncodeWide(nil, message, sizes)
	if err != nil {
		log.Fatal(err)
	}

	decoder, err := stream.NewDecoder(code)
	if err != nil {
		log.Fatal(err)
	}
	restored := make([]byte, len(message))
	if err := decoder.DecodeWide(restored, packed, sizes); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d streams: %s\n", len(sizes), restored[:31])
	// Output:
	// 64 streams: a wide code for a long message.
}
