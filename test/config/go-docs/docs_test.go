package proto_test

import (
	"context"
	"log"
	"os"
	"testing"
	"time"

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

func follow(ctx context.Context) (*proto.LiveConfig[proto.App], error) {
	live, err := proto.OpenApp()
	if err != nil {
		return nil, err
	}
	live.OnChange(func(c proto.ConfigChange[proto.App]) { log.Println(c.Changed, c.New.Timeout) })
	go live.Watch(ctx, proto.ConfigWatch{})
	return live, nil
}

func TestThePagesLiveExample(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("SHOP_DB_URL", "db")
	t.Setenv("SHOP_DB_PASSWORD", "hunter2")
	live, err := follow(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	changed := make(chan time.Duration, 1)
	live.OnChange(func(c proto.ConfigChange[proto.App]) { changed <- c.New.Timeout })
	if err := os.Mkdir("conf", 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("conf/application.yaml", []byte("timeout: 2s"), 0o600); err != nil {
		t.Fatal(err)
	}
	if timeout := <-changed; timeout != 2*time.Second {
		t.Errorf("got %v", timeout)
	}
}
