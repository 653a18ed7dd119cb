package proto

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestMessagesAreLookedUpByValue(t *testing.T) {
	if want := (map[Fault]string{Fault_LOST: `it is "lost", 雪`, Fault_LATE: "too late"}); !maps.Equal(Fault_errmsg, want) {
		t.Errorf("got %v", Fault_errmsg)
	}
}

func TestDeprecationsAreInDocComments(t *testing.T) {
	got := map[string]string{}
	note := func(name *ast.Ident, doc *ast.CommentGroup) {
		if _, reason, found := strings.Cut("\n\n"+doc.Text(), "\n\nDeprecated: "); found {
			got[name.Name] = strings.TrimSpace(reason)
		}
	}
	for _, path := range []string{"api_types.gen.go", "service.gen.go"} {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.GenDecl:
				if spec, ok := node.Specs[0].(*ast.TypeSpec); ok {
					note(spec.Name, node.Doc)
				}
			case *ast.ValueSpec:
				note(node.Names[0], node.Doc)
			case *ast.Field:
				if len(node.Names) > 0 {
					note(node.Names[0], node.Doc)
				}
			}
		}
	}
	if want := (map[string]string{"Fault_LEGACY": "use LOST", "Nick": "do not use.", "Old": "use Login", "Knock": "use Enter"}); !maps.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func showsSecret(text string) bool {
	return strings.Contains(text, "hunter") || strings.Contains(text, "987654")
}

func TestSecretsAreMaskedInDumpsAndLogs(t *testing.T) {
	pin := int64(987654)
	login := Login{User: "al", Password: "hunter22", Pin: &pin, Tokens: []Token{"hunter3"}}
	team := Team{Members: []Login{login}, ByName: map[string]Login{"al": login}, Lead: &login, Proof: &Proof{Code: "hunter4"}}
	for _, value := range []any{login, &login, team, &team, team.Proof, &Locked{Hint: "hunter5"}} {
		var log strings.Builder
		slog.New(slog.NewJSONHandler(&log, nil)).Info("seen", "value", value)
		for _, text := range []string{fmt.Sprint(value), fmt.Sprintf("%+v", value), fmt.Sprintf("%#v", value), fmt.Sprint([]any{value}), log.String()} {
			if showsSecret(text) || !strings.Contains(text, "***") {
				t.Errorf("a %T shows as %s", value, text)
			}
		}
	}
	if text, _ := json.Marshal(login); !strings.Contains(string(text), `"password":"hunter22","pin":987654,"tokens":["hunter3"]`) {
		t.Errorf("JSON lacks the secrets: %s", text)
	}
}

func TestErrorsShowNoSecret(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
	defer server.Close()
	dropped := NewClient(server.URL).Find(context.Background(), &Lookup{Key: "hunter2", Pin: 987654})
	if !errors.Is(dropped, ErrUnavailable) || !strings.Contains(dropped.Error(), server.URL+"/find/{key}") {
		t.Errorf("got %v", dropped)
	}
	for _, err := range []error{
		dropped,
		(&Login{Password: "hunter2"}).Validate(),
		new(Login).UnmarshalJSON([]byte(`{"pin":"hunter2"}`)),
		new(Login).UnmarshalJSON([]byte(`{"pin":987654.5}`)),
		new(Login).UnmarshalJSON([]byte(`{"password":hunter2}`)),
	} {
		if err == nil || showsSecret(err.Error()) {
			t.Errorf("got %v", err)
		}
	}
}
