topic: Provisions
about: A medical programme provision lets one pharmacy division dispense under one programme.

operations:
  - route: GET /api/medical_program_provision
    id: listProvisions
    summary: List provisions
    filters: [Provision, Paging]
    list: Provision
  - route: POST /api/medical_program_provision
    id: createProvisions
    summary: Create provisions
    description: >
      One for each division in the signed order, for all of them or for none. The answer lists them all on one page.
      A programme that the NHS funds needs `contract_number`, and a local one `msp_legal_entity_id`.
    signed: [ProvisionOrder]
    status: 201
    list: Provision
  - route: PATCH /api/medical_program_provision/{id}/actions/deactivate
    id: deactivateProvision
    summary: Deactivate a provision
    data: Provision
    example: EndedProvision

filters:
  Provision:
    contract_number?: string
    legal_entity_id?: uuid
    msp_legal_entity_id?: uuid
    division_id?: uuid
    medical_program_id?: uuid
    is_active?: boolean

records:
  Provision:
    extends: [Authorship]
    fields:
      id: uuid
      legal_entity_id: uuid The division's owner.
      division_id: uuid
      medical_program_id: uuid
      contract_number?: string For a programme that the NHS funds.
      msp_legal_entity_id?: uuid For a locally funded programme.
      is_active: boolean
      deactivate_reason?: string MANUAL_DEACTIVATION, or a cause such as AUTO_CONTRACT_TERMINATION.
