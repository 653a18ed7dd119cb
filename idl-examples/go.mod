module examples

go 1.24

require samples v0.0.0

replace samples => ../generated-samples
