PrivateContractBody:
  description: A GB_CBP contract. On an update, an optional field that is left out keeps its value, and null clears it.
  type: object
  additionalProperties: false
  required:
    - start_date
    - end_date
    - status
    - type
    - id_form
    - contract_number
    - is_suspended
    - issue_city
    - contractor_legal_entity_id
    - contractor_owner_id
    - contractor_base
    - contractor_payment_details
    - nhs_legal_entity_id
    - nhs_signer_id
    - nhs_signer_base
    - nhs_payment_method
  properties:
    start_date: {$ref: '#/components/schemas/Date'}
    end_date: {$ref: '#/components/schemas/Date'}
    status: {type: string, description: VERIFIED or TERMINATED.}
    type: {type: string, description: GB_CBP.}
    id_form: {type: string, description: A code from the CONTRACT_TYPE dictionary.}
    contract_number: {$ref: '#/components/schemas/ContractNumber'}
    is_suspended: {type: boolean}
    issue_city: {$ref: '#/components/schemas/ShortText'}
    contractor_legal_entity_id: {$ref: '#/components/schemas/ID'}
    contractor_owner_id: {$ref: '#/components/schemas/ID'}
    contractor_base: {$ref: '#/components/schemas/ShortText'}
    contractor_payment_details: {$ref: '#/components/schemas/PaymentDetails'}
    nhs_legal_entity_id: {$ref: '#/components/schemas/ID'}
    nhs_signer_id: {$ref: '#/components/schemas/ID'}
    nhs_signer_base: {$ref: '#/components/schemas/ShortText'}
    nhs_payment_method: {type: string, description: BACKWARD or FORWARD.}

    contractor_rmsp_amount: {type: [number, "null"], minimum: 0}
    nhs_contract_price: {$ref: '#/components/schemas/OptionalSum', minimum: 0}
    nhs_signed_date: {$ref: '#/components/schemas/OptionalDate'}
    status_reason: {$ref: '#/components/schemas/OptionalLongText'}
    reason: {$ref: '#/components/schemas/OptionalLongText'}
    signed_content_location: {$ref: '#/components/schemas/OptionalLongText'}
    parent_contract_id: {$ref: '#/components/schemas/OptionalID'}
    medical_programs: {$ref: '#/components/schemas/IDs'}
    external_contractor_flag: {type: [boolean, "null"]}
    external_contractors:
      type: [array, "null"]
      items:
        description: The counter-party is legal_entity.id or legal_entity_id. Names are ignored, since the registry gives them.
        type: object
        additionalProperties: false
        required: [contract, divisions]
        if: {required: [legal_entity_id]}
        else: {required: [legal_entity]}
        properties:
          legal_entity_id: {$ref: '#/components/schemas/ID'}
          legal_entity:
            type: object
            additionalProperties: false
            required: [id]
            properties:
              id: {$ref: '#/components/schemas/ID'}
              name: {type: string}
          contract: {$ref: '#/components/schemas/ExternalContract'}
          divisions:
            type: array
            items:
              type: object
              additionalProperties: false
              required: [id, medical_service]
              properties:
                id: {$ref: '#/components/schemas/ID'}
                name: {type: string}
                medical_service: {$ref: '#/components/schemas/ShortText'}

ContractDivisionBody:
  description: A division to put under a GB_CBP contract.
  type: object
  additionalProperties: false
  required: [contract_id, division_id]
  properties:
    contract_id: {$ref: '#/components/schemas/ID'}
    division_id: {$ref: '#/components/schemas/ID'}

ContractEmployeeBody:
  description: An employee's workload under a GB_CBP contract. An update cannot change the three ids.
  type: object
  additionalProperties: false
  required: [contract_id, employee_id, division_id, staff_units, declaration_limit, start_date]
  properties:
    contract_id: {$ref: '#/components/schemas/ID'}
    employee_id: {$ref: '#/components/schemas/ID'}
    division_id: {$ref: '#/components/schemas/ID'}
    staff_units: {type: number, minimum: 0}
    declaration_limit: {type: number, minimum: 0}
    start_date: {type: string, format: date-time}
    end_date: {type: [string, "null"], format: date-time}
