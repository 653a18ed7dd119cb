package proto

import (
	"fmt"
	"strings"
	"testing"
)

func TestOddTypesAndNames(t *testing.T) {
	env := map[string]string{
		"SIZE_MIN": "1", "SIZE_MAX": "2", "ADDRESS": "127.0.0.1", "LIMIT": "3", "COUNT": "18446744073709551614",
		"LOW": "-9223372036854775808", "TOKEN": "hunter2", "NAMES": "a,b", "GRID_0": "1,2", "GRID_1_0": "3",
		"GROUPS_A_B": "x,y", "GROUPS_C_0": "z", "WAITS_7_MIN": "1s", "WAITS_7_MAX": "2s", "USER": "me",
	}
	if _, err := LoadOdd_(WithConfigEnv_(env)); !strings.Contains(fmt.Sprint(err), "the function IsEven") {
		t.Errorf("without the function: %v", err)
	}
	IsEven = func(n uint64) bool { return n%2 == 0 }
	live, err := OpenOdd(WithConfigEnv_(env))
	if err != nil {
		t.Fatal(err)
	}
	x := live.Current()
	got := fmt.Sprint([]any{x.Settings, x.Size, x.User, x.Address, *x.Limit, x.Count, x.Low, x.Names, x.Grid, x.Groups, x.Waits})
	want := "[embedded {1 2} {a} 127.0.0.1 3 18446744073709551614 -9223372036854775808 [a b] [[1 2] [3]] map[a_b:[x y] c:[z]] map[7:{1s 2s}]]"
	if got != want || strings.Contains(live.Properties().Dump(), "hunter2") {
		t.Errorf("got %s\n%s", got, live.Properties())
	}

	env["SIZE_MAX"], env["ADDRESS"] = "5", "127.0.0.2"
	if change, err := live.Refresh(t.Context()); fmt.Sprint(change.Changed, change.NeedRestart, err) != "[size.max] [address] <nil>" {
		t.Errorf("got %v, %v", change, err)
	}
	env["ADDRESS"], env["COUNT"], env["SHARE"] = "hunter2", "-1", "1e39"
	want = `the configuration has 3 faults:
  address (ADDRESS): is not a valid Addr
  count (COUNT): must be an integer from 0 to 18446744073709551615
  share (SHARE): is out of range`
	if _, err := live.Refresh(t.Context()); fmt.Sprint(err) != want {
		t.Errorf("got %v", err)
	}
}
