# What requests and contracts have in common.
filters:
  Terms:
    type?: ContractType The same as a type in the path.
    id?: uuid
    contract_number?: string
    edrpou?: string The contractor's code.
    issue_city?: string
    contractor_legal_entity_id?: uuid
    legal_entity_id?: uuid The contractor or the NHS entity.
    contractor_owner_id?: uuid
    nhs_signer_id?: uuid
    medical_program_id?: uuid
    date_from_start_date?: Date Starts on this day or later.
    date_to_start_date?: Date Starts on this day or earlier.
    date_from_end_date?: Date Ends on this day or later.
    date_to_end_date?: Date Ends on this day or earlier.

schemas:
  ContractType: {type: string, enum: [CAPITATION, REIMBURSEMENT, GB_CBP]}

records:
  Terms:
    part: true
    extends: [Authorship]
    fields:
      id: uuid
      type: ContractType
      contract_type: ContractType The same as `type`.
      id_form: string The form of the contract, from its type's dictionary.
      start_date: date
      end_date: date The last day on which the contract holds.
      parent_contract_id?: uuid The contract that this one amends.
      medical_programs?: uuid[] Always there unless the type is capitation.
      contractor_legal_entity_id: uuid
      contractor_owner_id: uuid The employee who signs for the provider.
      contractor_base: string The document under which the owner acts.
      contractor_payment_details: BankAccount
      contractor_rmsp_amount?: number The number of people served. Always there for capitation.
      external_contractor_flag: boolean
      external_contractors?: ExternalContractorRow[]
      nhs_legal_entity_id?: uuid
      nhs_signer_id?: uuid The employee who signs for the NHS.
      nhs_signer_base?: string The document under which the signer acts.
      nhs_payment_method?: string
      nhs_contract_price?: number In hryvnias.
      nhs_signed_date?: date
      issue_city?: string
      misc?: string
  Parties:
    part: true
    fields:
      contractor_legal_entity: LegalEntity
      contractor_owner: Employee
      nhs_legal_entity?: LegalEntity
      nhs_signer?: Employee
      contractor_divisions: Division[]
      contractor_employee_divisions?: Doctor[] Always there unless the type is reimbursement.
      external_contractors?: ExternalContractor[]
  BankAccount:
    fields: {'bank_name?': string, 'MFO?': string, payer_account: string}
  Named:
    fields: {id: uuid, name: string}
  LegalEntity:
    extends: [Named]
    fields: {edrpou: string, addresses: 'Address[]'}
  Address:
    fields:
      type?: string
      country?: string
      area?: string
      region?: string
      settlement?: string
      settlement_type?: string
      settlement_id?: string
      street_type?: string
      street?: string
      building?: string
      apartment?: string
      zip?: string
  Phone:
    fields: {'type?': string, 'number?': string}
  Division:
    extends: [Named]
    fields:
      addresses: Address[]
      phones: Phone[]
      email?: string
      working_hours: string[][]{} Pairs of opening and closing times by weekday, such as `mon`.
      mountain_group: boolean
  Employee:
    fields: {id: uuid, party: PersonName, 'speciality?': Speciality}
  PersonName:
    fields: {first_name: string, last_name: string, 'second_name?': string}
  Speciality:
    fields:
      speciality?: string
      speciality_officio: boolean
      level?: string
      qualification_type?: string
      attestation_name?: string
      attestation_date?: date
      valid_to_date?: date
      certificate_number?: string
  Workload:
    part: true
    fields: {employee_id: uuid, division_id: uuid, staff_units: number, declaration_limit: number}
  Doctor:
    about: One doctor's workload in one division.
    extends: [Workload]
    fields: {employee: Employee}
  ExternalAgreement:
    fields: {number: string, 'issued_at?': date, 'expires_at?': date}
  ExternalContractorRow:
    about: A counter-party that serves some of the contractor's divisions, by its ids.
    fields: {legal_entity_id: uuid, contract: ExternalAgreement, divisions: 'ExternalServiceRow[]'}
  ExternalServiceRow:
    fields: {id: uuid A division., medical_service: string}
  ExternalContractor:
    about: A counter-party that serves some of the contractor's divisions.
    extends: [ExternalContractorRow]
    fields: {legal_entity: Named, divisions: 'ExternalService[]'}
  ExternalService:
    extends: [ExternalServiceRow]
    fields: {name: string}
  Printout:
    about: The contract's text as HTML, under both names that clients read.
    fields: {id: uuid, content: string, printout_content: string, encoding: string}
