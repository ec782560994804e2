package family

import (
	"slices"

	"github.com/symnfh/symnfh/internal/alphabet"
	"github.com/symnfh/symnfh/internal/rule"
)

// The greatest sizes keep a file within the input limits.
const (
	wide   = rule.MaxVariables // for a rule that grows with its variables
	paired = 256               // for one that grows with their pairs
)

// All returns the families.
func All() []Family { return append(automata(), Designs()...) }

// Designs returns the families of SMV models.
func Designs() []Family {
	return slices.Concat(
		designFamilies(Family{
			Name: "compare", About: "check: a comparison of N bytes shows only its result",
			Least: 2, Most: 1024, Sizes: []int{4, 32},
		}, "it stops at the first difference", []int{64}, compare),
		designFamilies(Family{
			Name: "multiplier", About: "check: a serial multiplier of N bits hides its secret jobs",
			Least: 2, Most: 32, Sizes: []int{4, 16},
		}, "it stops once an operand is 0", []int{32}, multiplier),
		designFamilies(Family{
			Name: "cache", About: "check: a cache of N lines that is flushed shows nothing of a victim",
			Least: 2, Most: 1024, Sizes: []int{4, 64},
		}, "the flush misses a line", []int{64}, cache),
		designFamilies(Family{
			Name: "threads", About: "check: observational determinism of N threads",
			Least: 2, Most: 1024, Sizes: []int{4, 16},
		}, "one skips a step on a secret", []int{16}, threads),
		designFamilies(Family{
			Name: "processor", About: "check: a processor with N registers and taint bits shows no secret",
			Least: 2, Most: 256, Sizes: []int{4, 16},
		}, "a load forgets the taint of its address", []int{16}, processor),
		designFamilies(Family{
			Name: "deniable", About: "check: on that processor, any secret can go with any output",
			Least: 2, Most: 256, Sizes: []int{8},
		}, "a load forgets the taint of its address", []int{8}, deniable),
		designFamilies(Family{
			Name: "hamming", About: "check: a Hamming code of N data bits has distance 3",
			Least: 2, Most: 1024, Sizes: []int{4, 57},
		}, "a parity bit is stuck", []int{57}, hamming),
		designFamilies(Family{
			Name: "crc", About: "check: a serial CRC of N bits notices one flipped bit",
			Least: 3, Most: 1024, Sizes: []int{8, 32},
		}, "a bit is lost after three ones", []int{32}, crc),
		designFamilies(Family{
			Name: "dining", About: "check: N dining cryptographers are anonymous",
			Least: 3, Most: 1024, Sizes: []int{4, 32},
		}, "one coin is loaded", []int{32}, dining),
		designFamilies(Family{
			Name: "arbiter", About: "check: a round-robin arbiter of N clients is symmetric",
			Least: 2, Most: 128, Sizes: []int{4, 16},
		}, "it always starts at one client", []int{32}, arbiter),
		designFamilies(Family{
			Name: "service", About: "check: in a fair token ring of N, being served says nothing of the others",
			Least: 2, Most: 1024, Sizes: []int{4, 8},
		}, "one keeps the token", []int{16}, service),
	)
}

func automata() []Family {
	return []Family{
		{
			Name: "agree", About: "equiv: N words agree on their a's, against 2 words do",
			Least: 1, Most: wide, Sizes: []int{1, 4, 8, 12, 15, 16, 64}, make: fixed(agree),
		},
		{
			Name: "revive", About: "nonempty: N variables, and only illegal words are accepted",
			Least: 1, Most: wide, Sizes: []int{1, 4, 8, 11, 14, 16, 256}, make: fixed(revive),
		},
		{
			Name: "stairs", About: "nonempty: N steps force the length of xi to be i",
			Least: 1, Most: 2048, Sizes: []int{1, 4, 8, 12, 16, 64, 256}, make: fixed(stairs),
		},
		{
			Name: "spread", About: "complete: two of N words hold a and b at once",
			Least: 2, Most: wide, Sizes: []int{2, 4, 8, 12, 16, 32}, make: fixed(spread),
		},
		{
			Name: "parity", About: "complete: the first of N words has an even number of a's",
			Least: 1, Most: 30, Sizes: []int{1, 4, 8, 12, 14, 16}, make: fixed(parity),
		},
		{
			Name: "lookback", About: "minimize: (a, b) stands N letters from the end",
			Least: 1, Most: 30, Sizes: []int{1, 4, 8, 12, 14, 16}, make: fixed(lookback),
		},
		{
			Name: "delay", About: "check: noninterference of a model that echoes l after N steps",
			Least: 1, Most: 22, Sizes: []int{1, 2, 4, 6, 8, 10}, make: fixed(delay),
		},
		{
			Name: "leak", About: "check: the same, but it echoes l xor h",
			Least: 1, Most: 22, Sizes: []int{1, 2, 4, 6, 7, 10}, make: fixed(leak),
		},
		{
			Name: "quantitative", About: "implies: at most N, then at most M, outputs for an input (M is N if left out)",
			Least: 1, Most: 64, Sizes: []int{1, 2, 3, 4, 5}, make: fixed(sameOutputs),
		},
		{
			Name: "distinct", About: "nonempty: there are at least N words",
			Least: 2, Most: paired, Sizes: []int{2, 4, 6, 8, 16, 32, 64}, make: fixed(distinct),
		},
		{
			Name: "at-least", About: "implies: at least N+1 words, then at least N",
			Least: 2, Most: paired, Sizes: []int{2, 4, 6, 8, 16, 32}, make: fixed(atLeast),
		},
		{
			Name: "at-most", About: "implies: at most N words, then at most N+1",
			Least: 1, Most: paired, Sizes: []int{2, 4, 6, 8, 16, 32}, make: fixed(atMost),
		},
		{
			Name: "not-at-most", About: "implies: at most N+1 words, then at most N",
			Least: 1, Most: paired, Sizes: []int{2, 4, 6, 8, 12, 16}, make: fixed(notAtMost),
		},
		{
			Name: "determinism", About: "equiv: observational determinism of all pairs of N words, against that of 2",
			Least: 2, Most: paired, Sizes: []int{2, 4, 6, 8, 16, 32, 64}, make: fixed(determinism),
		},
		{
			Name: "determinism-form", About: "canonical: the same rule for N words",
			Least: 2, Most: paired, Sizes: []int{2, 4, 6, 8, 16, 32}, make: fixed(determinismCanonical),
		},
		{
			Name: "fewer-outputs", About: "implies: at most N+1 outputs for an input, then at most N",
			Least: 1, Most: paired, Sizes: []int{2, 4, 6, 8, 12}, make: fixed(fewerOutputs),
		},
		{
			Name: "all-different", About: "nonempty: N words of one letter differ in a field of N values",
			Least: 2, Most: paired, Sizes: []int{2, 4, 8, 10, 16, 32}, make: fixed(allDifferent),
		},
		{
			Name: "neighbours", About: "nonempty: each of N words of wide letters is related to the next",
			Least: 2, Most: paired, Sizes: []int{2, 4, 8, 12, 32, 64}, make: fixed(neighbours),
		},
		{
			Name: "starvation", About: "complement, then nonempty: one of N clients waits for ever",
			Least: 1, Most: wide, Sizes: []int{2, 4, 8, 16, 64, 256}, make: fixed(starvation),
		},
		{
			Name: "learn-bits", About: "learn: observational determinism with N bits in and N out",
			Least: 1, Most: alphabet.MaxFields / 2, Sizes: []int{1, 2, 4, 8, 16}, make: fixed(learnBits),
		},
		{
			Name: "learn-quorums", About: "learn: any N quorums share a server",
			Least: 1, Most: 30, Sizes: []int{2, 4, 6, 8}, make: fixed(learnQuorums),
		},
		{
			Name: "hamiltonian", About: "member: a graph of N vertices with a planted Hamiltonian cycle",
			Least: 1, Most: 1024, Sizes: []int{4, 8, 12, 16}, make: plantedCycle,
		},
		{
			Name: "hamiltonian-none", About: "member: a graph of N vertices without one",
			Least: 3, Most: 1024, Sizes: []int{4, 8, 10}, make: cutVertex,
		},
		{
			Name: "tiling", About: "nonempty: a corridor N wide with a planted tiling, by log N forall variables",
			Least: 1, Most: 64, Sizes: []int{2, 4, 6}, make: tiling(true, Corridor.Binary),
		},
		{
			Name: "tiling-none", About: "nonempty: the same without a tiling",
			Least: 1, Most: 64, Sizes: []int{2, 4, 6}, make: tiling(false, Corridor.Binary),
		},
		{
			Name: "tiling-unary", About: "nonempty: the planted corridor, by one forall variable",
			Least: 1, Most: 64, Sizes: []int{2, 4, 6}, make: tiling(true, Corridor.Unary),
		},
		{
			Name: "tiling-unary-none", About: "nonempty: the same without a tiling",
			Least: 1, Most: 64, Sizes: []int{2, 4, 6}, make: tiling(false, Corridor.Unary),
		},
		{
			Name: "pcp", About: "member: N dominoes and a planted match; or give the dominoes, as in ab/b ba/a a/aba",
			Least: 1, Most: 1000, Sizes: []int{3, 8}, make: plantedMatch,
		},
		{
			Name: "log", About: "member: observational determinism on N traces of 50 events",
			Least: 1, Most: 2_000_000, Sizes: []int{1000, 10_000, 100_000}, make: eventLog(false),
		},
		{
			Name: "log-fault", About: "member: the same with one planted fault",
			Least: 2, Most: 2_000_000, Sizes: []int{1000, 10_000, 100_000}, make: eventLog(true),
		},
	}
}
