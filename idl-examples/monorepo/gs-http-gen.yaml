# yaml-language-server: $schema=../../schema/project.json
version: 1
jobs:
  catalog:
    inputs: [services/catalog]
    outputs:
      - folder: services/catalog/gen
        language: ts
        parts: [server, openapi]
      - folder: services/orders/gen/catalog
        parts: [client]
        go_package: catalog
      - folder: ${WEB_DIR:=web}/gen/catalog
        language: ts
        parts: [client]
  orders:
    inputs: [services/orders]
    outputs:
      - folder: services/orders/gen/api
        parts: [server, openapi]
        go_package: api
      - folder: ${WEB_DIR:=web}/gen/orders
        language: ts
        parts: [client]
