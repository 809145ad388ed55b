package highs

import (
	"slices"
	"testing"
	"unsafe"
)

func TestIntsHaveTheLibrarysWidth(t *testing.T) {
	values := []int32{0, 7, 1<<31 - 1}
	if got := unsafe.Slice((*int32)(ints(values, 4)), 3); !slices.Equal(got, values) {
		t.Errorf("in 32 bits: %v", got)
	}
	if got := unsafe.Slice((*int64)(ints(values, 8)), 3); !slices.Equal(got, []int64{0, 7, 1<<31 - 1}) {
		t.Errorf("in 64 bits: %v", got)
	}
}
