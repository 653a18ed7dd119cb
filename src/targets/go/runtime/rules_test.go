package runtime

import (
	"math"
	"math/big"
	"net/netip"
	"testing"
)

func TestArithmeticFaultsExactlyWhenItOverflows(t *testing.T) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -7, -2, -1, 0, 1, 2, 3, 1 << 31, 1 << 32, math.MaxInt64 - 1, math.MaxInt64}
	operations := map[string]struct {
		checked func(*validation, int64, int64) int64
		exact   func(z, a, b *big.Int) *big.Int
	}{
		"+": {(*validation).add, (*big.Int).Add},
		"-": {(*validation).subtract, (*big.Int).Sub},
		"*": {(*validation).multiply, (*big.Int).Mul},
		"/": {(*validation).divide, (*big.Int).Quo},
		"%": {(*validation).remainder, (*big.Int).Rem},
	}
	for name, operation := range operations {
		for _, a := range edges {
			for _, b := range edges {
				var v validation
				got := operation.checked(&v, a, b)
				want, isValid := new(big.Int), b != 0 || (name != "/" && name != "%")
				isValid = isValid && operation.exact(want, big.NewInt(a), big.NewInt(b)).IsInt64()
				if v.holds(true) != isValid || (isValid && got != want.Int64()) {
					t.Errorf("%d %s %d gave %d", a, name, b, got)
				}
			}
		}
	}
}

func TestUniqueOnBothSidesOfItsThreshold(t *testing.T) {
	var list []int
	for n := range 40 {
		list = append(list, n)
		if !isUnique(list) || isUnique(append(list[:n+1:n+1], 0)) {
			t.Fatalf("wrong at length %d", n+1)
		}
	}
}

func FuzzIPAgreesWithNetip(f *testing.F) {
	for _, seed := range []string{"1.2.3.4", "::", "1::2", "::ffff:1.2.3.4", "1:2:3:4:5:6:7::", "01.2.3.4", "::1%e", ":1::", "1:::2"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		address, err := netip.ParseAddr(text)
		if want := err == nil && address.Zone() == ""; isIP(text) != want {
			t.Fatalf("want %v", want)
		}
	})
}
