package proto

import "testing"

func TestOnlyARequiredFieldMustBeSet(t *testing.T) {
	if _, err := LoadApp(WithConfigEnv(nil)); err == nil {
		t.Error("name is not set")
	}
	app, err := LoadApp(WithConfigEnv(map[string]string{"NAME": "a"}))
	if err != nil || app.Name != "a" || app.Workers != nil || *app.Port != 80 {
		t.Errorf("got %v, %v", app, err)
	}
}
