package family

import (
	"math/bits"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/tactus-robotics/tactus/components/userfile/datasets"
)

func TestCodesDifferInElevenCellsHoweverTurned(t *testing.T) {
	least := 36
	for id, code := range codes {
		for turns := range 4 {
			for other := range id + min(turns, 1) {
				least = min(least, bits.OnesCount64(uint64(code^codes[other])))
			}
			code = code.Turned()
		}
	}
	if least != 11 {
		t.Errorf("two codes differ in %d cells", least)
	}
}

func TestNearestUndoesTurnsAndErrors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for id := range Count {
		code, turned, flipped := Of(id), id%4, id%6
		for _, bit := range random.Perm(36)[:flipped] {
			code ^= 1 << bit
		}
		for range turned {
			code = code.Turned()
		}
		if got, turns, errors := code.Nearest(); got != id || (turns+turned)%4 != 0 || errors != flipped {
			t.Fatalf("marker %d, %d turns, %d errors: got %d, %d, %d", id, turned, flipped, got, turns, errors)
		}
	}
}

func TestDrawingsAreLibapriltags(t *testing.T) {
	var table struct {
		Columns []int `json:"bit_x"`
		Rows    []int `json:"bit_y"`
		Codes   []string
	}
	if datasets.JSON(t, "markers/tag36h11.json", &table); len(table.Codes) != Count {
		t.Fatalf("%d codes", len(table.Codes))
	}
	for id, text := range table.Codes {
		want, _ := strconv.ParseUint(text, 16, 64)
		picture := Of(id).Draw(1)
		for k := range 36 {
			if white := picture.GrayAt(table.Columns[k]+1, table.Rows[k]+1).Y > 0; white != (want>>(35-k)&1 == 1) {
				t.Fatalf("marker %d differs in bit %d", id, k)
			}
		}
	}
}
