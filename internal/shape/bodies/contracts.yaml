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
