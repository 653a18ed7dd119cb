package proto_test

import (
	"testing"

	proto "suite/docs"
)

// The package is generated from the IDL in docs/config.md.
func TestThePagesExample(t *testing.T) {
	t.Setenv("SHOP_SERVER_PORT", "0")
	t.Setenv("SHOP_DB_URL", "db")
	app, err := proto.LoadApp()
	want := `the configuration has 2 faults:
  server.port (SHOP_SERVER_PORT): must satisfy $ > 0 && $ < 65536
  db.password: is not set; set it in a file, or as SHOP_DB_PASSWORD`
	if app != nil || err.Error() != want {
		t.Errorf("got %v, %v", app, err)
	}
}
