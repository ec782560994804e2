package main

import (
	"encoding/json"

	"github.com/symnfh/symnfh/decide"
	"github.com/symnfh/symnfh/internal/alphabet"
)

// stateValue is a boolean or a string in JSON, as the fields of other letters are.
type stateValue string

func (v stateValue) MarshalJSON() ([]byte, error) {
	if v == alphabet.True || v == alphabet.False {
		return []byte(v), nil
	}
	return json.Marshal(string(v))
}

// statesJSON writes the run of a model as an array of objects.
func statesJSON(states []map[string]string) json.RawMessage {
	objects := make([]map[string]stateValue, len(states))
	for i, state := range states {
		objects[i] = make(map[string]stateValue, len(state))
		for name, value := range state {
			objects[i][name] = stateValue(value)
		}
	}
	written, _ := json.Marshal(objects) // strings always have a JSON form
	return written
}

// runsJSON writes runs by the fields that the property has, as member reads them.
func runsJSON(assignment decide.Assignment) (runs []json.RawMessage) {
	for _, binding := range assignment {
		letters := make([]map[string]string, len(binding.Word))
		for i, letter := range binding.Word {
			letters[i] = map[string]string{}
			parts, _ := alphabet.SplitLetter(letter) // the engine wrote it
			for _, part := range parts {
				letters[i][part.Field] = part.Value
			}
		}
		runs = append(runs, statesJSON(letters))
	}
	return runs
}
