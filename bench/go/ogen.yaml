# ogen at its fastest: by default every call also goes through OpenTelemetry.
generator:
  features:
    disable: ["ogen/otel"]
