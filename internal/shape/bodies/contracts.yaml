ContractTermination:
  description: Why a party ends the contract.
  type: object
  additionalProperties: false
  required: [status_reason]
  properties:
    status_reason: {$ref: '#/components/schemas/LongText'}
    reason: {$ref: '#/components/schemas/OptionalLongText'}

Suspension:
  description: Why the NHS suspends or resumes the contract.
  type: object
  additionalProperties: false
  required: [reason]
  properties:
    reason: {$ref: '#/components/schemas/LongText'}

Prolongation:
  description: The contract's new last day.
  type: object
  additionalProperties: false
  required: [end_date]
  properties:
    end_date: {$ref: '#/components/schemas/Date'}

DoctorUpdate:
  description: The signed content that adds or changes a doctor's row in a contract or, with is_active false, ends it.
  type: object
  additionalProperties: false
  required: [employee_id, division_id]
  if:
    required: [is_active]
    properties:
      is_active: {const: false}
  else:
    required: [staff_units, declaration_limit]
  properties:
    employee_id: {$ref: '#/components/schemas/ID'}
    division_id: {$ref: '#/components/schemas/ID'}
    staff_units: {type: number, exclusiveMinimum: 0, maximum: 1}
    declaration_limit: {type: number, exclusiveMinimum: 0}
    is_active: {type: boolean}

ProvisionOrder:
  description: The signed content that lets divisions dispense under a medical programme.
  type: object
  additionalProperties: false
  required: [medical_program_id, divisions]
  properties:
    contract_number: {$ref: '#/components/schemas/OptionalContractNumber'}
    medical_program_id: {$ref: '#/components/schemas/ID'}
    msp_legal_entity_id: {$ref: '#/components/schemas/OptionalID'}
    divisions:
      type: array
      minItems: 1
      items: {$ref: '#/components/schemas/ID'}
