package family

import (
	"bufio"
	"math/rand/v2"
	"strconv"
)

// eventLog runs a deterministic machine on random inputs. Each trace repeats a
// random part of an earlier one, so that long common prefixes occur. With a
// fault, the last trace repeats the first with one output changed.
func eventLog(faulty bool) func(int, *rand.Rand) Problem {
	return func(n int, random *rand.Rand) Problem {
		const (
			events  = 50
			faultAt = 40 // late, so that most of each trace must be compared
		)
		seed := random.Uint64()
		traces := File{"traces.csv", func(w *bufio.Writer) {
			random := rand.New(rand.NewPCG(seed, 0))
			inputs := make([][events]uint8, n)
			w.WriteString("case,input,output\n")
			for c := range inputs {
				shared, hasFault := 0, faulty && c == n-1
				if hasFault {
					inputs[c], shared = inputs[0], events
				} else if c > 0 {
					inputs[c], shared = inputs[random.IntN(c)], random.IntN(events)
				}
				name, machine := "c"+strconv.Itoa(c+1), uint32(1)
				for i := range events {
					if i >= shared {
						inputs[c][i] = uint8(random.IntN(4))
					}
					machine = (machine + uint32(inputs[c][i])) * 2654435761
					output := byte(machine >> 30)
					if hasFault && i == faultAt {
						output ^= 1
					}
					w.WriteString(name)
					w.Write([]byte{',', 'i', '0' + inputs[c][i], ',', 'o', '0' + output, '\n'})
				}
			}
		}}
		return Problem{Command: "member", Main: 1, Yes: !faulty, Files: []File{textFile("spec.nfh",
			"field input\nfield output\nforall x y\nformula (x.output == y.output) W (x.input != y.input)\n"), traces}}
	}
}
