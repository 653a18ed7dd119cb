# yaml-language-server: $schema=../../schema/project.json
version: 1
jobs:
  warehouse:
    inputs: [.]
    outputs:
      - folder: gen/api
        parts: [server, client, grpc, openapi, asyncapi]
        go_package: api
