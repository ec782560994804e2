package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestMapAgreesWithGoMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var got Map
	want := map[[3]int32]int32{}
	for range 20000 {
		key := [3]int32{random.Int32N(20) - 10, random.Int32N(20), random.Int32N(20)}
		value, present := got.Get(key[0], key[1], key[2])
		if expected, ok := want[key]; ok != present || ok && value != expected {
			t.Fatalf("%v: got %d, %v; want %d, %v", key, value, present, expected, ok)
		}
		want[key] = random.Int32N(5) - 2
		got.Put(key[0], key[1], key[2], want[key])
	}
	if got.Len() != len(want) {
		t.Errorf("%d keys, want %d", got.Len(), len(want))
	}
}

func TestListsNumberEqualListsAlike(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	var lists Lists[int32]
	want := map[string]int32{}
	for range 5000 {
		list := make([]int32, random.IntN(6))
		for i := range list {
			list[i] = random.Int32N(4)
		}
		expected, seen := want[fmt.Sprint(list)]
		if !seen {
			expected = int32(len(want))
			want[fmt.Sprint(list)] = expected
		}
		if id, isNew := lists.Intern(list); id != expected || isNew == seen || !slices.Equal(lists.At(id), list) {
			t.Fatalf("%v: got number %d, want %d", list, id, expected)
		}
	}
}

func TestMapGrownForFewKeysStillFindsAMissingOne(t *testing.T) {
	for room := range 5 {
		var m Map
		m.Grow(room)
		for key := range int32(40) {
			m.Put(key, 0, 0, key)
			if _, ok := m.Get(key+1, 0, 0); ok {
				t.Fatalf("found key %d before it was put", key+1)
			}
		}
	}
}
