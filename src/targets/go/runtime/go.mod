module gs-http-gen/runtime

go 1.24
