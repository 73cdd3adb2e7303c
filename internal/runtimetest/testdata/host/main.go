// Host loads the plugin named by its argument and prints its verdict.
package main

import (
	"fmt"
	"log"
	"os"
	"plugin"
)

func main() {
	p, err := plugin.Open(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	roundTrips, err := p.Lookup("RoundTrips")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(roundTrips.(func() bool)())
}
