topic: Contracts
about: >
  A contract is VERIFIED until it is terminated, amended or past its end date. An amendment is a new
  contract with the same number. Suspension is a flag beside the status.

operations:
  - route: GET /api/contracts
    id: listContracts
    summary: List contracts
    filters: [Contract, Terms, Paging]
    list: ContractSummary
  - route: GET /api/contracts/{id}
    id: getContract
    summary: Read a contract
    details: Contract
  - route: GET /api/contracts/{id}/printout_content
    id: getContractPrintout
    summary: Read a contract's printout
    description: The text that was signed. For a contract concluded elsewhere, one made from the registry and marked as such.
    data: Printout
  - route: GET /api/contracts/{id}/pdf
    id: getContractPDF
    summary: A copy of a contract as a PDF
    description: >
      The printout with page numbers, and a sheet with the contract's status, its signers and the SHA-256 of the
      signed file, which remains the original. A server makes two at a time; a call that waits ten seconds gets a 503.
    file: application/pdf
  - route: PATCH /api/contracts/{id}/actions/terminate
    id: terminateContract
    summary: Terminate a contract
    description: Either party ends a VERIFIED contract. Its provisions are deactivated, and its `end_date` stays.
    body: [ContractTermination]
    details: Contract
    example: TerminatedContract
  - route: PATCH /api/contracts/{id}/actions/suspend
    id: suspendContract
    summary: Suspend a contract
    description: For the NHS. The status and the provisions stay.
    body: [Suspension]
    details: Contract
    example: SuspendedContract
  - route: PATCH /api/contracts/{id}/actions/resume
    id: resumeContract
    summary: Resume a contract
    description: For the NHS, whether it or a change in the registry suspended the contract.
    body: [Suspension]
    details: Contract
  - route: PATCH /api/contracts/{id}/actions/update
    id: prolongContract
    summary: Prolong a contract
    description: The contract's NHS entity moves the last day, without signatures, for a contractor that is merging into another.
    body: [Prolongation]
    details: Contract
  - route: POST /api/contracts/{id}/actions/amend
    id: amendContract
    summary: Amend a contract for the NHS
    description: >
      A signer of the contract's NHS entity signs new NHS terms, such as a price. The answer is a request that is
      already APPROVED, with the contract's other terms and documents, and that ends the provider's open requests as
      create does. It goes on from `approve_msp`. A suspended contract is a 409. `If-Match` is the contract's.
    signed: [Amendment]
    status: 201
    details: Request
    example: AmendingRequest
  - route: GET /api/contracts/{id}/employees
    id: listContractDoctors
    summary: List a contract's doctors
    filters: [Doctor, Paging]
    list: ContractDoctor
  - route: PATCH /api/contracts/{id}/employees/actions/update
    id: updateContractDoctor
    summary: Change a doctor
    description: >
      The provider signs a change to one doctor of its capitation contract. The doctor's open row in that division
      ends now and, unless `is_active` is false, a new one opens.
    signed: [DoctorUpdate]
    details: Contract

filters:
  Doctor:
    employee_id?: uuid
    division_id?: uuid
    is_active?: boolean True, the default, lists the open rows, and false those that have ended.
  Contract:
    status?: ContractStatus
    is_suspended?: boolean

schemas:
  ContractStatus: {type: string, enum: [VERIFIED, TERMINATED]}

records:
  ContractRecord:
    about: A contract's own fields.
    extends: [Terms]
    fields:
      contract_number: string
      status: ContractStatus
      status_reason?: string Free text, or a code such as `auto_expired`.
      reason?: string
      is_suspended: boolean
      is_active: boolean False once the contract is deleted.
      contract_request_id?: uuid The request that made it.
      signed_content_location?: string
  ContractSummary:
    about: A contract in a list.
    extends: [ContractRecord]
    fields:
      contractor_owner: Employee
      contractor_divisions: Named[]
      contract_divisions: Named[] The same list under its name of 2019.
  Contract:
    about: A contract's details.
    extends: [ContractRecord, Parties]
  ContractEmployee:
    about: A workload under a contract, for a span of time.
    extends: [Workload, Authorship]
    fields:
      id: uuid
      contract_id: uuid
      start_date: date-time
      end_date?: date-time
      is_active: boolean False once the row is deleted.
  ContractDoctor:
    about: A doctor's row in a contract, with the days that it covers.
    extends: [Doctor, Authorship]
    fields: {id: uuid, contract_id: uuid, start_date: date, 'end_date?': date}
