ID:
  type: string
  pattern: &uuid '^[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{12}$'
OptionalID:
  type: [string, "null"]
  pattern: *uuid
IDs:
  type: [array, "null"]
  items: {$ref: '#/components/schemas/ID'}
Date:
  description: A complete ISO 8601 date, such as 2027-01-31, 20270131, 2027-031 or 2027-W04-7.
  type: string
  format: iso-date
OptionalDate:
  type: [string, "null"]
  format: iso-date
ShortText:
  type: string
  pattern: '\S'
  maxLength: 255
LongText:
  type: string
  pattern: '\S'
  maxLength: 3000
OptionalLongText:
  type: [string, "null"]
  maxLength: 3000
OptionalSum:
  description: Hryvnias, with at most two decimals.
  type: [number, "null"]
  multipleOf: 0.01
  exclusiveMaximum: 1000000000000000
ContractNumber:
  type: string
  pattern: '^\d{4}-[\dAEHKMPTX]{4}-[\dAEHKMPTX]{4}$'
OptionalContractNumber:
  description: In any letter case. An empty string is the same as no number.
  type: [string, "null"]
  pattern: '^$|^\d{4}-[\dAEHKMPTX]{4}-[\dAEHKMPTX]{4}$'
PaymentDetails:
  type: object
  additionalProperties: false
  required: [payer_account]
  properties:
    bank_name: {type: [string, "null"], maxLength: 255, pattern: '^$|\S'}
    MFO:
      description: Needed unless the account is an IBAN. May be spelt mfo.
      type: [string, "null"]
      pattern: '^$|^[0-9]{6}$'
    payer_account:
      type: string
      maxLength: 255
      pattern: '^(UA[0-9]{22}|UA[0-9]{27}|[0-9]+)$'
ExternalContract:
  type: object
  required: [number, issued_at, expires_at]
  properties:
    number: {$ref: '#/components/schemas/ShortText'}
    issued_at: {$ref: '#/components/schemas/Date'}
    expires_at: {$ref: '#/components/schemas/Date'}
SignedBody:
  type: object
  required: [signed_content, signed_content_encoding]
  properties:
    signed_content:
      description: A CMS (PKCS#7) envelope with its content attached, in base64.
      type: string
    signed_content_encoding: {type: string, enum: [base64]}
