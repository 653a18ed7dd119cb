module examples

go 1.24

require samples v0.0.0

require (
	github.com/pelletier/go-toml/v2 v2.4.3 // indirect
	go.yaml.in/yaml/v3 v3.0.6 // indirect
)

replace samples => ../generated-samples
