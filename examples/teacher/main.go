// Teacher answers the queries of "symnfh learn --teacher". It knows the sets of
// words that all have one length, and answers only membership.
package main

import (
	"encoding/json"
	"log"
	"os"
)

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for in.More() {
		var query struct {
			Query string
			Words [][]string
		}
		if err := in.Decode(&query); err != nil {
			log.Fatal(err)
		}
		reply := map[string]bool{"unsupported": true}
		if query.Query == "member" {
			reply = map[string]bool{"member": sameLength(query.Words)}
		}
		if err := out.Encode(reply); err != nil {
			log.Fatal(err)
		}
	}
}

func sameLength(words [][]string) bool {
	for _, word := range words {
		if len(word) != len(words[0]) {
			return false
		}
	}
	return true
}
