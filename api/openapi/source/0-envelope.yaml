# Files are read in the order of their names. source.go and records.go explain the notation.
introduction: |
  Dohovir runs contracting between Ukraine's National Health Service (NHS) and clinics and pharmacies.
  It speaks the eHealth Contracts API.

  **Tokens.** Send `Authorization: Bearer …`. A token names a user, the legal entity for which they act, and scopes.
  A provider sees only its own records, and the NHS sees all. If the operator demands it, also send `api-key`.

  **Paths** work in any letter case and with a trailing slash. The contract type, such as `capitation`, may follow `contract_requests` or
  `contracts`; without it, a path finds a record of any type and a create is capitation.

  **Answers** have `meta` and either `data` or `error`. A field that is not set is left out, never null.
  Money is an exact decimal written as a JSON number. Lists are newest first unless they say otherwise.

  **Retries.** Give each write an `X-Idempotency-Key`. After a 503, a 429 or a lost connection, send the same call
  with the same key: it happens once.

filters:
  Paging:
    page?: integer Counted from 1.
    page_size?: integer 50 by default. More than 500 is read as 500.

records:
  Meta:
    fields:
      code: integer The HTTP status.
      url: uri
      type: object|list
      request_id: string Names this call in the operator's logs. Also sent as `X-Request-Id`.
      idempotency_key?: string
  Paging:
    fields: {page_number: integer, page_size: integer, total_entries: integer, total_pages: integer An empty list has one page.}
  Urgent:
    fields: {documents: 'DocumentLink[]'}
  DocumentLink:
    fields:
      type: DocumentType
      url: uri A signed link that needs no token, and expires.
  Authorship:
    part: true
    fields:
      inserted_at: date-time
      inserted_by: uuid A user.
      updated_at: date-time
      updated_by: uuid A user, or 00000000-0000-4000-8000-000000000001 for the system.
  Failure:
    fields: {meta: Meta, error: Error}
  Error:
    fields:
      type: request_malformed|validation_failed|access_denied|forbidden|not_found|method_not_allowed|request_conflict|precondition_failed|request_too_large|too_many_requests|internal_error
      message: string The first fault's own text.
      invalid?: Invalid[] Each field at fault, whatever the status.
  Invalid:
    fields:
      entry?: string The field, such as `$.contractor_divisions.[0]`.
      entry_type: json_data_property|request
      rules: BrokenRule[]
  BrokenRule:
    fields:
      rule: string Such as `required`, `cast`, `format`, `inclusion` or `invalid`.
      description: string
      raw_description?: string The description with blanks, such as `%{property}`.
      params: RuleParams

schemas:
  RuleParams:
    description: What fills the blanks, or an empty array.
    type: [object, array]
    maxItems: 0
  DocumentType:
    type: string
    enum: [CONTRACT_REQUEST_STATUTE, CONTRACT_REQUEST_ADDITIONAL_DOCUMENT, INITIAL_CONTRACT_REQUEST, CONTRACT_REQUEST_APPROVED,
      CONTRACT_REQUEST_DECLINED, SIGNED_CONTENT, CONTRACT_EMPLOYEE_UPDATE, MEDICAL_PROGRAM_PROVISION]

failures:
  400:
    name: BadRequest
    about: The JSON or the query string is corrupt, or a signature is missing, damaged, untrusted, expired or revoked.
    example: {type: request_malformed, message: 'Malformed request. Probably, you have sent corrupted JSON.'}
  401:
    name: Unauthorized
    about: >
      The token is missing, unknown or expired. As in eHealth, creating a request and terminating a contract
      also answer a missing scope this way, with `Invalid scopes`.
    example: {type: access_denied, message: Invalid access token}
  403:
    name: Forbidden
    about: The scope is missing, the user is inactive or has left the client, the client is blocked, the record is another provider's, or a link is not valid.
    example: {type: forbidden, message: 'Your scope does not allow to access this resource. Missing allowances: contract_request:read'}
  404:
    name: NotFound
    about: There is no such record, or it is of another type than the path names.
    example: {type: not_found, message: "Contract request with id=0195f3a2-7c1e-7b40-9d55-3e8a1c2f6b90 doesn't exist"}
  409:
    name: Conflict
    about: The record's state forbids the action, or the idempotency key was used for another call.
    example: {type: request_conflict, message: Invalid contract_request id}
  412:
    name: Stale
    about: The record has changed since the version that `If-Match` names. Nothing was done.
    example: {type: precondition_failed, message: 'The record has changed since it was read. Read it again, and send its new ETag in If-Match'}
  413:
    name: TooLarge
    about: The body is over the operator's limit, by default 16 MB of JSON or a 50 MB document.
    example: {type: request_too_large, message: The JSON body is larger than the limit of 16777216 bytes}
  422:
    name: Unprocessable
    about: >
      A field or filter is wrong, or a rule is broken. All faults of shape come together.
      Then the rules are applied in order, and the first that fails is reported with each row that breaks it.
    example:
      type: validation_failed
      message: required property id_form was not present
      invalid:
        - entry: $.id_form
          entry_type: json_data_property
          rules:
            - rule: required
              description: required property id_form was not present
              raw_description: required property %{property} was not present
              params: {property: id_form}
  429:
    name: TooManyRequests
    about: The client is over the operator's rate limit. Wait for `Retry-After` seconds.
    example: {type: too_many_requests, message: This client has passed its rate limit. Try again after Retry-After seconds}
  500:
    name: InternalError
    about: A fault in Dohovir. Give the operator `meta.request_id`.
    example: {type: internal_error, message: Internal error. The operator can find it by the request_id}
  503:
    name: Unavailable
    about: >
      The database, the workflow engine, the storage or a certificate's revocation status is out of reach.
      Wait for `Retry-After` seconds and send the same call with the same idempotency key.
    example: {type: internal_error, message: The service is temporarily unavailable. Try again with the same X-Idempotency-Key}
