topic: The registry
about: Legal entities, divisions, people and programmes belong to other eHealth services. Dohovir holds a copy.

operations:
  - route: PUT /api/admin/registry
    id: importRegistry
    summary: Import records
    description: >
      For an NHS client. Records are added or updated by id, all or nothing, together with the suspensions,
      terminations and deactivations that follow. The manual's page on importing lists each record's fields.
    body: [RegistryDocument]
    data: ImportReport
  - route: GET /api/dictionaries
    id: listDictionaries
    summary: List dictionaries
    filters: [Dictionary, Paging]
    list: Dictionary

filters:
  Dictionary:
    name?: string Such as `CONTRACT_TYPE`.

records:
  RegistryDocument:
    fields:
      legal_entities?: object[]
      legal_entity_merges?: object[]
      divisions?: object[]
      parties?: object[]
      employees?: object[]
      users?: object[]
      medical_programs?: object[]
      contracts?: object[] Contracts made elsewhere, taken as they are.
      medical_program_provisions?: object[]
      dictionaries?: string{}{} Each replaces the stored one of its name.
      parameters?: any{} Each is one value or a list, and replaces the stored one of its name.
  ImportReport:
    fields:
      counts: ImportCount{} By each key under which the document had records.
      suspended_contracts: integer
      terminated_contracts: integer
      ended_provisions: integer
      ended_requests: uuid[]
      warnings: string[]
  ImportCount:
    fields: {read: integer, added: integer, changed: integer}
  Dictionary:
    fields:
      name: string
      values: string{} Words by code.
