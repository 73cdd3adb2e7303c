package aifv_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/aifvzip/aifvzip/aifv"
)

func ExampleTrainDictionary() {
	event := func(i int) []byte {
		return fmt.Appendf(nil, `{"service":"checkout","level":"info","order":%d,"message":"payment accepted","currency":"EUR"}`, 1000+7*i)
	}

	// Train once, on real messages, and give the file to every writer and reader.
	var samples [][]byte
	for i := range 500 {
		samples = append(samples, event(i))
	}
	trained, err := aifv.TrainDictionary(samples, 16<<10)
	if err != nil {
		log.Fatal(err)
	}
	file, err := trained.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}

	// Each program parses the file once, and uses the result for all its messages.
	dictionary, err := aifv.ParseDictionary(file)
	if err != nil {
		log.Fatal(err)
	}
	message := event(9999)
	compressed, err := aifv.Encode(nil, message, &aifv.WriterOptions{Dictionary: dictionary})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("under half the size:", len(compressed) < len(message)/2)

	decoded, err := aifv.Decode(nil, compressed, &aifv.ReaderOptions{Dictionaries: []*aifv.Dictionary{dictionary}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", decoded)

	var missing *aifv.MissingDictionaryError
	if _, err := aifv.Decode(nil, compressed, nil); errors.As(err, &missing) {
		fmt.Println("the error names the dictionary:", missing.ID == dictionary.ID())
	}
	// Output:
	// under half the size: true
	// {"service":"checkout","level":"info","order":70993,"message":"payment accepted","currency":"EUR"}
	// the error names the dictionary: true
}
