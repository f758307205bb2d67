webhooks:
  receiveEvent:
    summary: An event, sent to your endpoint
    description: >
      Posted to each endpoint that the operator has registered with `dohovir webhook add`, in the Standard Webhooks
      format. Verify the raw body, and answer within 10 seconds. Expect repeats, and do not rely on order: of two
      events about one record, the later has the greater `cursor`, read as a number.
    headers:
      webhook-id: uuid The event's id, the same on every attempt.
      webhook-timestamp: integer When this attempt was signed, in Unix time.
      webhook-signature: string `v1,` and the base64 HMAC-SHA256 of `id.timestamp.body` under the endpoint's secret.
    body: WebhookMessage
    answers:
      2XX: The event is delivered.
      '410': The endpoint is disabled until the operator resends.
      default: The event is tried again for 72 hours. After 429, 502, 503 or 504 the whole endpoint also pauses, and `Retry-After` is honoured.

schemas:
  WebhookType:
    type: string
    enum: [contract_request.created, contract_request.status_changed, contract.created, contract.status_changed, contract.state_changed, contract.ending_soon]

records:
  WebhookMessage:
    fields: {type: WebhookType, timestamp: date-time The event's time., data: Event}
