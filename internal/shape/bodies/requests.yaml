CapitationApplication:
  description: The signed content that creates a capitation request. Dates and divisions are required unless it has a contract_number.
  type: object
  additionalProperties: false
  required: [contractor_owner_id, contractor_base, contractor_payment_details, id_form, consent_text, statute_md5, additional_document_md5]
  if: &amendment
    required: [contract_number]
    properties:
      contract_number: {not: {enum: ['', null]}}
  else:
    required: [contractor_divisions, start_date, end_date]
    properties:
      contractor_divisions: {type: array}
      start_date: {type: string}
      end_date: {type: string}
  properties:
    <<: &application
      contractor_owner_id: {$ref: '#/components/schemas/ID'}
      contractor_base: {$ref: '#/components/schemas/ShortText'}
      contractor_payment_details: {$ref: '#/components/schemas/PaymentDetails'}
      id_form: {type: string, description: 'A code from the CONTRACT_TYPE or REIMBURSEMENT_CONTRACT_TYPE dictionary, such as PMD_1.'}
      consent_text: {type: string}
      start_date: {$ref: '#/components/schemas/OptionalDate'}
      end_date: {$ref: '#/components/schemas/OptionalDate'}
      contract_number: {$ref: '#/components/schemas/OptionalContractNumber'}
      previous_request_id: {$ref: '#/components/schemas/OptionalID'}
    contract_type: {type: string, enum: [CAPITATION]}
    statute_md5: {type: string, description: The uploaded file's MD5 in hex.}
    additional_document_md5: {type: string, description: The uploaded file's MD5 in hex.}
    contractor_divisions: &someIDs
      type: [array, "null"]
      minItems: 1
      items: {$ref: '#/components/schemas/ID'}
    contractor_rmsp_amount: {type: [number, "null"], minimum: 0}
    contractor_employee_divisions:
      type: [array, "null"]
      items:
        type: object
        additionalProperties: false
        required: [employee_id, division_id, staff_units, declaration_limit]
        properties:
          employee_id: {$ref: '#/components/schemas/ID'}
          division_id: {$ref: '#/components/schemas/ID'}
          staff_units: {type: number, exclusiveMinimum: 0}
          declaration_limit: {type: number, exclusiveMinimum: 0}
    external_contractor_flag: {type: [boolean, "null"]}
    external_contractors:
      type: [array, "null"]
      items:
        type: object
        additionalProperties: false
        required: [legal_entity_id, contract, divisions]
        properties:
          legal_entity_id: {$ref: '#/components/schemas/ID'}
          contract: {$ref: '#/components/schemas/ExternalContract'}
          divisions:
            type: array
            minItems: 1
            items:
              type: object
              additionalProperties: false
              required: [id, medical_service]
              properties:
                id: {$ref: '#/components/schemas/ID'}
                medical_service: {$ref: '#/components/schemas/ShortText'}

ReimbursementApplication:
  description: The signed content that creates a reimbursement request. Dates and programmes are required unless it has a contract_number.
  type: object
  additionalProperties: false
  required: [contractor_owner_id, contractor_base, contractor_payment_details, id_form, consent_text]
  if: *amendment
  else:
    required: [medical_programs, start_date, end_date]
    properties:
      medical_programs: {type: array}
      start_date: {type: string}
      end_date: {type: string}
  properties:
    <<: *application
    contract_type: {type: string, enum: [REIMBURSEMENT]}
    statute_md5: {type: [string, "null"]}
    additional_document_md5: {type: [string, "null"]}
    contractor_divisions: {$ref: '#/components/schemas/IDs'}
    medical_programs: *someIDs

Assignment:
  description: The NHS employee who takes the request, under either name.
  type: object
  if: {required: [assignee_id]}
  else: {required: [employee_id]}
  properties:
    employee_id: {$ref: '#/components/schemas/ID'}
    assignee_id: {$ref: '#/components/schemas/ID'}

NHSTerms:
  description: A field that is left out keeps its value.
  type: object
  additionalProperties: false
  properties: &nhsTerms
    contract_type: {type: string}
    nhs_signer_id: {$ref: '#/components/schemas/ID'}
    nhs_signer_base: {$ref: '#/components/schemas/ShortText'}
    nhs_payment_method: {$ref: '#/components/schemas/ShortText'}
    nhs_contract_price: {$ref: '#/components/schemas/OptionalSum'}
    issue_city: {$ref: '#/components/schemas/ShortText'}
    misc: {$ref: '#/components/schemas/OptionalLongText'}

Amendment:
  description: The signed content with which the NHS amends a contract. A term that is left out is the contract's.
  type: object
  additionalProperties: false
  required: [contract_id, contract_number]
  properties:
    <<: *nhsTerms
    contract_id: {$ref: '#/components/schemas/ID'}
    contract_number: {$ref: '#/components/schemas/ShortText'}

Approval:
  description: The signed content that approves a request.
  type: object
  additionalProperties: false
  required: [id, contractor_legal_entity, next_status, text]
  properties:
    <<: &decision
      id: {$ref: '#/components/schemas/ID'}
      contract_type: {type: string}
      text: {type: string, minLength: 1}
      contractor_legal_entity:
        type: object
        additionalProperties: false
        required: [id, name, edrpou]
        properties:
          id: {$ref: '#/components/schemas/ID'}
          name: {type: string}
          edrpou: {type: string}
    next_status: {type: string, enum: [APPROVED]}
    nhs_terms:
      description: The NHS's terms as the signer saw them, each if it is set. They must still be the request's.
      type: [object, "null"]
      additionalProperties: false
      properties:
        nhs_signer_id: {$ref: '#/components/schemas/OptionalID'}
        nhs_signer_base: {type: [string, "null"]}
        nhs_payment_method: {type: [string, "null"]}
        nhs_contract_price: {type: [number, "null"]}
        issue_city: {type: [string, "null"]}
        misc: {type: [string, "null"]}

Decline:
  description: The signed content that declines a request.
  type: object
  additionalProperties: false
  required: [id, contractor_legal_entity, next_status, status_reason, text]
  properties:
    <<: *decision
    next_status: {type: string, enum: [DECLINED]}
    status_reason: {$ref: '#/components/schemas/LongText'}

Withdrawal:
  description: Why the request is terminated. A provider may leave the body out; the NHS must give a status_reason.
  type: object
  properties:
    status_reason: {$ref: '#/components/schemas/OptionalLongText'}

NHSTermination:
  description: Why the NHS terminates a request.
  type: object
  required: [status_reason]
  properties:
    status_reason: {$ref: '#/components/schemas/LongText'}
