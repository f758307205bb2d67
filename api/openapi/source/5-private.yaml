topic: GB_CBP contracts
about: >
  These contracts are agreed in the NHS's own system, which stores the result here. Every route needs an NHS client.
  A deleted record is hidden, and its history stays.

operations:
  - route: GET /api/admin/contracts
    id: listPrivateContracts
    summary: List GB_CBP contracts
    filters: [PrivateContract, Contract, Terms, Paging]
    list: PrivateContract
  - route: POST /api/admin/contracts
    id: createPrivateContract
    summary: Create a GB_CBP contract
    body: [PrivateContractBody]
    status: 201
    data: PrivateContract
    failures: [404]
  - {route: 'GET /api/admin/contracts/{id}', id: getPrivateContract, summary: Read a GB_CBP contract, details: PrivateContract}
  - route: PUT /api/admin/contracts/{id}
    id: updatePrivateContract
    summary: Update a GB_CBP contract
    description: If the contract is terminated, or gives up its number or contractor, its provisions are deactivated.
    body: [PrivateContractBody]
    data: PrivateContract
  - route: DELETE /api/admin/contracts/{id}
    id: deletePrivateContract
    summary: Delete a GB_CBP contract
    description: Only once it has no active divisions or employees.
    data: PrivateContract
    example: DeletedPrivateContract

  - {route: GET /api/admin/contract_divisions, id: listContractDivisions, summary: List divisions, filters: [Row, Paging], list: ContractDivision}
  - route: POST /api/admin/contract_divisions
    id: addContractDivision
    summary: Add a division
    body: [ContractDivisionBody]
    status: 201
    data: ContractDivision
    failures: [404]
  - {route: 'GET /api/admin/contract_divisions/{id}', id: getContractDivision, summary: Read a division, data: ContractDivision}
  - route: PUT /api/admin/contract_divisions/{id}
    id: updateContractDivision
    summary: Replace a division
    description: The row stays in its contract. Provisions of the division that goes are deactivated.
    body: [ContractDivisionBody]
    data: ContractDivision
  - route: DELETE /api/admin/contract_divisions/{id}
    id: deleteContractDivision
    summary: Delete a division
    data: ContractDivision
    example: DeletedContractDivision

  - route: GET /api/admin/contract_employees
    id: listContractEmployees
    summary: List employees
    filters: [Row, EmployeeRow, Paging]
    list: ContractEmployee
  - route: POST /api/admin/contract_employees
    id: addContractEmployee
    summary: Add an employee
    body: [ContractEmployeeBody]
    status: 201
    data: ContractEmployee
    failures: [404]
  - {route: 'GET /api/admin/contract_employees/{id}', id: getContractEmployee, summary: Read an employee, data: ContractEmployee}
  - route: PUT /api/admin/contract_employees/{id}
    id: updateContractEmployee
    summary: Update an employee
    body: [ContractEmployeeBody]
    data: ContractEmployee
  - route: DELETE /api/admin/contract_employees/{id}
    id: deleteContractEmployee
    summary: Delete an employee
    data: ContractEmployee
    example: DeletedContractEmployee

filters:
  PrivateContract:
    is_active?: boolean False lists the deleted ones.
  Row: {'contract_id?': uuid, 'division_id?': uuid}
  EmployeeRow: {'employee_id?': uuid}

records:
  PrivateContract:
    about: A GB_CBP contract as the NHS's own system sent it.
    extends: [ContractRecord]
    fields:
      external_contractors?: ExternalContractor[]
  ContractDivision:
    extends: [Authorship]
    fields: {id: uuid, contract_id: uuid, division_id: uuid, is_active: boolean False once the row is deleted.}
