topic: The service
operations:
  - {route: GET /healthz, id: checkLiveness, summary: Liveness, description: The process is running., file: text/plain}
  - route: GET /readyz
    id: checkReadiness
    summary: Readiness
    description: The process should get traffic. Otherwise it answers 503.
    file: text/plain
    unready: The process should get no traffic.
  - {route: GET /openapi.json, id: getOpenAPIJSON, summary: OpenAPI as JSON, file: application/json}
  - {route: GET /openapi.yaml, id: getOpenAPIYAML, summary: OpenAPI as YAML, file: application/yaml}
  - {route: GET /docs, id: getReference, summary: The reference page, file: text/html}
