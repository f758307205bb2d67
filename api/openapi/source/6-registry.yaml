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
    description: All of them on one page, unless a page is asked for.
    filters: [Dictionary, Paging]
    list: Dictionary
  - route: GET /api/v2/dictionaries
    id: listDictionaryTrees
    summary: List dictionaries with each value's standing
    description: >
      All of them on one page, unless a page is asked for. A filter on values keeps those that match, at any depth,
      and leaves out a dictionary that has none.
    filters: [Dictionary, DictionaryValue, Paging]
    list: DictionaryTree
  - route: GET /api/medical_programs
    id: listMedicalPrograms
    summary: List medical programmes
    description: By name.
    filters: [MedicalProgram, Paging]
    list: MedicalProgram
  - {route: 'GET /api/medical_programs/{id}', id: getMedicalProgram, summary: Read a medical programme, data: MedicalProgram}

filters:
  Dictionary:
    name?: string Such as `CONTRACT_TYPE`.
    is_active?: boolean
  DictionaryValue:
    value_code?: string
    value_description?: string Any part of it, in any letter case.
    value_is_active?: boolean
  MedicalProgram:
    id?: uuid
    name?: string Any part of it, in any letter case.
    type?: string
    mr_blank_type?: string
    is_active?: boolean True by default.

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
      dictionaries?: any Words by code by name, or the `data` of either list of dictionaries. Each replaces the stored one of its name.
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
      values: string{} Words by code, for the values that are active.
      labels: string[] Requests are not held to a consent text or a list of services that is labelled `SAMPLE`.
      is_active: boolean
  DictionaryTree:
    extends: [Dictionary]
    fields: {description: string The name if the import gave none., values: 'DictionaryValue[]'}
  DictionaryValue:
    fields: {code: string, description: string, is_active: boolean, 'child_values?': 'DictionaryValue[]'}
  MedicalProgram:
    about: The optional fields are there if the import gave them.
    fields:
      id: uuid
      name: string
      type: string Such as MEDICATION or SERVICE.
      funding_source: string Such as NHS or LOCAL.
      is_active: boolean
      mr_blank_type?: string The prescription's form, such as F-1.
      request_allowed?: boolean
      medical_program_settings: object As the import gave them. Dohovir reads none.
      medical_program_settings_text?: string
      medication_request_allowed?: boolean
      medication_request_allowed_text?: string
      medication_dispense_allowed?: boolean
      medication_dispense_allowed_text?: string
