package alphabet

import (
	"math"
	"math/big"

	"github.com/symnfh/symnfh/internal/limit"
)

// RequireTuples stops the computation if there are more than most tuples of k
// letters or padding, and otherwise returns their number.
func RequireTuples(m *limit.Meter, letters *big.Int, k int, most int64) int {
	count, base := big.NewInt(1), new(big.Int).Add(letters, big.NewInt(1))
	for i := 0; i < k && count.IsInt64(); i++ {
		count.Mul(count, base)
	}
	if !count.IsInt64() {
		count.SetInt64(math.MaxInt64)
	}
	m.Require("tuple letters", count.Int64(), most)
	return int(count.Int64())
}

// List returns every letter. The caller must know that they are few enough.
func (a *Alphabet) List(m *limit.Meter) []Code {
	count, n := int(a.Size().Int64()), len(a.Fields)
	m.Reserve(int64(count) * int64(4*n+24))
	codes, pool := make([]Code, count), make(Code, count*n+1)
	for i := range codes {
		m.Work(n)
		codes[i] = pool[i*n : (i+1)*n : (i+1)*n]
		for field, rest := n-1, i; field >= 0; field-- {
			values := len(a.Fields[field].Values)
			codes[i][field], rest = int32(rest%values), rest/values
		}
	}
	return codes
}
