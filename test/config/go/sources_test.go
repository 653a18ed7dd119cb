package proto

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"
)

func TestTheSampleGivesTheDefaults(t *testing.T) {
	sample := string(must(os.ReadFile("app.sample.yaml")))
	inFolder(t, "")
	defaults := must(LoadApp(with()...))
	write(t, appFile, sample)
	if app := must(LoadApp(with(WithConfigWarnings(func(f ConfigFault) { t.Error(f) }))...)); !reflect.DeepEqual(app, defaults) {
		t.Errorf("got %v, want %v", app, defaults)
	}
}

func TestTheErrorListsTheFaults(t *testing.T) {
	inFolder(t, "")
	_, err := LoadStrict(WithConfigEnvPrefix("X_"), WithConfigEnv(map[string]string{"X_PEERS": "", "X_CORNER_X": "a", "X_CORNER_Y": "1"}))
	same(t, err, "the configuration has 2 faults:\n  token: is not set; set it in a file, or as X_TOKEN\n  corner.x (X_CORNER_X): must be an integer, in decimal digits with no point or separator")
	_, err = LoadStrict(WithConfigFolder("none"))
	same(t, err, "the configuration has 1 fault:\n  none: does not exist")
	_, err = LoadApp()
	fails(t, err, "the splitter Points is not registered")
	_, err = LoadApp(with(WithConfigValue("server", "x"))...)
	same(t, err, "the configuration has 1 fault:\n  server (code): is a section; set the keys below it")
}

func TestRemoteSourcesThatFail(t *testing.T) {
	inFolder(t, "")
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/x-yaml; charset=utf-8")
		switch r.URL.Path {
		case "/slow":
			<-r.Context().Done()
		case "/huge":
			for r.Context().Err() == nil {
				w.Write(make([]byte, 1<<20))
			}
		case "/cut":
			w.Header().Set("Content-Length", "100")
		}
		fmt.Fprint(w, "name: remote")
	}))
	load := func(path string, options ...ConfigOption) (*App, error) {
		address := strings.Replace(server.URL, "//", "//me:hunter2@", 1) + path + "?token=hunter2"
		return LoadApp(with(append(options, WithConfigURL(address))...)...)
	}
	same(t, must(load("/typed.json")).Name, "remote")
	_, err := load("/slow", WithConfigTimeout(20*time.Millisecond))
	fails(t, err, server.URL+"/slow: did not answer within 20ms")
	_, err = load("/huge")
	fails(t, err, "is larger than 8 MiB")
	_, err = load("/cut")
	fails(t, err, "was cut off")
	server.Close()
	_, err = load("/${pin}", WithConfigValue("pin", "hunter2"))
	fails(t, err, "cannot be reached")
}

func TestProvidersThatHangOrPanic(t *testing.T) {
	inFolder(t, "")
	_, err := LoadApp(with(WithConfigTimeout(time.Millisecond), WithConfigProvider("stuck", func(context.Context) (*Properties, error) {
		<-t.Context().Done()
		return nil, nil
	}))...)
	fails(t, err, "stuck: did not answer within 1ms")
	_, err = LoadApp(with(WithConfigProvider("broken", func(context.Context) (*Properties, error) { panic("oops") }))...)
	fails(t, err, "broken: failed: panicked: oops")
}

func TestAReaderOfTheUsers(t *testing.T) {
	inFolder(t, "workers: 1")
	reader := WithConfigReader(".txt", func(_ string, data []byte) (*Properties, error) {
		p := new(Properties)
		return p, p.Set("workers", string(data))
	})
	write(t, "conf/application.txt", "2")
	same(t, *must(LoadApp(with(reader)...)).Workers, "2")
	write(t, "conf/application.txt", "two")
	_, err := LoadApp(with(reader)...)
	fails(t, err, "workers (conf/application.txt): must be an integer")
}

func TestUntypedUse(t *testing.T) {
	inFolder(t, "a: {b: '${name}', c: [x, y]}\napi_token: hunter2\nlink: ${api_token}")
	p := must(LoadProperties(WithConfigEnv(map[string]string{"SHOP_NAME": "n", "SHOP_A_B": "${name}!"})))
	same(t, []any{must(p.Get("a.b")), p.Has("a"), p.Has("z"), p.SubKeys("a"), p.SubKeys("a.c"), p.Keys()[:3]}, "[n! true false [b c] [0 1] [a.b a.c[0] a.c[1]]]")
	same(t, must(p.Resolve("${a.c[1]} ${server.port} ${archive.host} ${z:=0}")), "y 8080 localhost 0")
	_, err := p.Get("z")
	fails(t, err, "z: is not set")
	fails(t, p.Set("a", "1"), "both a value and a tree")

	other := new(Properties)
	check(t, other.Set("a.c[0]", "z"))
	check(t, other.Set("pin", "hunter2"))
	check(t, p.Merge(other))
	same(t, p.SubKeys("a.c"), "[0]")
	check(t, other.Set("link.below", "1"))
	fails(t, p.Merge(other), "link (code): is both")
	same(t, strings.Contains(fmt.Sprintf("%v %#v", p, *p), "hunter2"), "false")
}

func TestAPropertiesFileKeepsItsLinesAndEncoding(t *testing.T) {
	for _, encoding := range []configEncoding{utf8Encoding, markedEncoding, latin1Encoding, utf16LEEncoding, utf16BEEncoding} {
		file := must(ParsePropertiesFile(encoding.encode("# café\r\na : 1\r\nb = 2\r\n! c\r\nc 3")))
		file.Set("b", "雪")
		file.Delete("c")
		file.Set("d", "4")
		same(t, string(file.Bytes()), string(encoding.encode("# café\r\na : 1\r\nb=\\u96EA\r\n! c\r\nd=4\r\n")))
	}
}

func TestCommonSlipsAreNamed(t *testing.T) {
	for _, slip := range [][3]string{
		{"a.json", "{\n// a\n}", "a.json:2: is not valid JSON: it cannot have comments"},
		{"a.json", `{"a": 1,}`, "there is a comma before }"},
		{"a.json", "{\u201ca\u201d: 1}", "quotes must be straight"},
		{"a.yaml", "a:\n\tb: 1", "a.yaml:2: is not valid YAML: tabs cannot indent"},
		{"a.yaml", "pin: !hunter2", "needs quotes"},
		{"a.yaml", "a: [1,\nb: {", "is not valid YAML"},
		{"a.yaml", "a: &a {<<: *a}", "100 levels"},
		{"a.toml", "a = 1\n\na = 2", "a.toml:3: sets the key a twice"},
		{"a.toml", "pin = \"hunter2", "a.toml:1: is not valid TOML"},
		{"a.toml", "weights = [\n1,\n0]", "weights[1] (a.toml:3)"},
	} {
		inFolder(t, "")
		write(t, slip[0], slip[1])
		_, err := LoadApp(with(WithConfigFile(slip[0]))...)
		fails(t, err, slip[2])
	}
}
