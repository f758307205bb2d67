# One file, so that examples can build on each other. Everything in them is invented.
examples:
  Paging: {page_number: 1, page_size: 50, total_entries: 1, total_pages: 1}
  Urgent:
    documents:
      - type: CONTRACT_REQUEST_STATUTE
        url: &download https://dohovir.example/media/documents/0195f3a2-9e41-7c02-8a17-64d0b3c5e7f8?expires=1796119200&signature=5d1f0c
  SignedBody: {signed_content: &envelope MIIQ2gYJKoZIhvcNAQcCoIIQyzCCEMcCAQEx, signed_content_encoding: base64}
  SignedFile: {url: *download, content: *envelope}
  StoredFile: {sha256: 9f2b6c1de0a4478b8c35d7e19a60f4b2c8d3e5a7016b49f8a2c4d6e80b1f3a57, md5: &md5 6f1ed002ab5595859014ebf0951522d9, size: 48213}
  Draft:
    id: &request 0195f3a2-7c1e-7b40-9d55-3e8a1c2f6b90
    statute_url: https://dohovir.example/media/uploads/0195f3a2-7c1e-7b40-9d55-3e8a1c2f6b90/statute?expires=1796119200&signature=a81c3e
    additional_document_url: https://dohovir.example/media/uploads/0195f3a2-7c1e-7b40-9d55-3e8a1c2f6b90/additional_document?expires=1796119200&signature=07be94
  Printout: {id: *request, content: &printout '<!doctype html><html lang="uk">…</html>', printout_content: *printout, encoding: utf-8}

  CapitationApplication:
    <<: &application
      contractor_owner_id: &owner 5b0e7c52-1d3a-4f68-9b27-c4a81e6d0f35
      contractor_base: на підставі статуту
      contractor_payment_details: {bank_name: Вигаданий банк, payer_account: UA213000010000026007233566001}
      id_form: PMD_1
      start_date: '2027-01-01'
      end_date: '2027-12-31'
    consent_text: &consent Погоджуюся з умовами договору
    statute_md5: *md5
    additional_document_md5: *md5
    contractor_divisions: [&division 2c9d4e71-8a05-4b3f-a6e2-7f1b0c5d9e48]
    contractor_rmsp_amount: 12000
    contractor_employee_divisions:
      - &workload {employee_id: &doctor e3a7f019-6b2c-4d85-90c1-58d2b4f6a7e3, division_id: *division, staff_units: 0.5, declaration_limit: 1800}
  ReimbursementApplication:
    <<: *application
    consent_text: *consent
    medical_programs: [&program 71c5a8d3-0e94-4a26-b7f8-3d6e2c1b9a50]
  Verdict:
    valid: false
    errors:
      - status: 422
        type: validation_failed
        message: &foreign Division must be active and within current legal_entity
        invalid: [{entry: '$.contractor_divisions.[0]', entry_type: json_data_property, rules: [{rule: invalid, description: *foreign, params: []}]}]
  Assignment: {employee_id: &official 8d41b6f2-3c79-4e0a-85d3-a9f7e2c4061b}
  NHSTerms: &nhsTerms
    nhs_signer_id: *official
    nhs_signer_base: на підставі наказу
    nhs_payment_method: BACKWARD
    nhs_contract_price: 1250000.25
    issue_city: Київ
  Approval: &approval
    id: *request
    next_status: APPROVED
    text: Рішення ухвалено
    contractor_legal_entity: &clinic {id: &clinicID c7f2e9a4-5d18-4b60-8e3c-1a9b7d4f2065, name: Клініка «Приклад», edrpou: '90000003'}
  Decline: {<<: *approval, next_status: DECLINED, status_reason: &declined Неповний пакет документів}
  Withdrawal: {status_reason: &withdrawn Подано помилково}
  NHSTermination: {status_reason: Підписанта звільнено}

  RequestSummary: &summary
    <<: [*application, &authorship {inserted_at: &then '2026-12-01T09:00:00.123456Z', inserted_by: &user 4a6c8e02-7b1d-4f39-a5c7-d0e2f4861b3a, updated_at: *then, updated_by: *user}]
    id: *request
    status: NEW
    type: CAPITATION
    contract_type: CAPITATION
    contractor_legal_entity_id: *clinicID
    contractor_rmsp_amount: 12000
    external_contractor_flag: false
  NewRequest: &new
    <<:
      - *summary
      - &contractor
        contractor_legal_entity:
          <<: *clinic
          addresses: &addresses [{type: RESIDENCE, country: UA, settlement: Прикладове, street_type: STREET, street: Тестова, building: '1'}]
        contractor_owner: &ownerShown {id: *owner, party: {last_name: Прикладенко, first_name: Тест}}
        contractor_divisions:
          - <<: &divisionNamed {id: *division, name: Відділення № 1}
            addresses: *addresses
            phones: [{type: LAND_LINE, number: '+380000000000'}]
            email: division@example.com
            working_hours: {mon: [['08.00', '18.00']]}
            mountain_group: false
        contractor_employee_divisions:
          - <<: *workload
            employee: &doctorShown {id: *doctor, party: {last_name: Вигаданенко, first_name: Тест}, speciality: {speciality: THERAPIST, speciality_officio: true}}
  AssignedRequest: &assigned {<<: *new, status: IN_PROCESS, assignee_id: *official}
  RequestWithTerms: &withTerms
    <<:
      - *assigned
      - *nhsTerms
      - &nhs
        nhs_legal_entity: {id: &nhsID 1e5d9b37-a2f4-4c81-b069-7c3e5a8d2f14, name: Вигадана служба здоров’я, edrpou: '90000001', addresses: *addresses}
        nhs_signer: {id: *official, party: {last_name: Службовенко, first_name: Тест}}
    nhs_legal_entity_id: *nhsID
  ApprovedRequest: &approved {<<: *withTerms, status: APPROVED, contract_number: &number 0000-9EAX-XT7X}
  Request: &pending {<<: *approved, status: PENDING_NHS_SIGN, printout_content: *printout}
  NHSSignedRequest: {<<: *pending, status: NHS_SIGNED, nhs_signed_date: '2026-12-01'}
  DeclinedRequest: {<<: *assigned, status: DECLINED, status_reason: *declined}
  TerminatedRequest: {<<: *new, status: TERMINATED, status_reason: *withdrawn}

  ContractRecord: &record
    <<: [*summary, *nhsTerms]
    id: &contractID 0195f3c8-41d7-7e93-b2a6-90c4f1e8d357
    status: VERIFIED
    contract_number: *number
    contract_request_id: *request
    is_active: true
    is_suspended: false
    nhs_legal_entity_id: *nhsID
    nhs_signed_date: '2026-12-01'
  ContractSummary: {<<: *record, contractor_owner: *ownerShown, contractor_divisions: [*divisionNamed], contract_divisions: [*divisionNamed]}
  Contract: &contract {<<: [*record, *contractor, *nhs]}
  ContractTermination: &termination {status_reason: За згодою сторін}
  TerminatedContract: {<<: [*contract, *termination], status: TERMINATED}
  Suspension: &suspension {reason: Наказ № 1}
  SuspendedContract: {<<: [*contract, *suspension], is_suspended: true}
  Amendment: {contract_id: *contractID, contract_number: *number, nhs_contract_price: 1300000}
  AmendingRequest: {<<: *approved, parent_contract_id: *contractID, nhs_contract_price: 1300000}
  Prolongation: {end_date: '2027-12-31'}

  Provision: &provision
    <<: *authorship
    id: 0195f3d0-6a28-7f14-a3b9-2e7c5d18f046
    legal_entity_id: *clinicID
    division_id: *division
    medical_program_id: *program
    contract_number: *number
    is_active: true

  Event: &event
    id: 5d0c1a52-7a0e-4b53-9a67-0f1f5c2a9b11
    event_type: StatusChangeEvent
    entity_type: Contract_request
    entity_id: *request
    properties: {status: {new_value: APPROVED}}
    event_time: *then
    changed_by: *user
    contractor_legal_entity_id: *clinicID
    cursor: '1042'
  WebhookMessage: {type: contract_request.status_changed, timestamp: *then, data: *event}
  HistoryEntry: &entry
    record_type: contract_requests
    record_id: *request
    version: 2
    action: update
    changed_at: *then
    changed_by: *user
    changed_by_name: Службовенко Тест
    changes: [{field: assignee_id, to: *official}, {field: status, from: NEW, to: IN_PROCESS}]
    hash: 3b8e1f60c7a24d95b0e6f2a8d41c7359e8a0b6d2f41597c3a2e8d06b5f1c4a97
  ContractHistoryEntry: {<<: *entry, record_type: contracts, record_id: *contractID, changes: [{field: is_suspended, from: false, to: true}]}

  RegistryDocument:
    legal_entities: [{<<: *clinic, type: PRIMARY_CARE, nhs_verified: true}]
    divisions: [{<<: *divisionNamed, legal_entity_id: *clinicID, type: CLINIC}]
  ImportReport:
    counts: {legal_entities: &added {read: 1, added: 1, changed: 0}, divisions: *added}
    suspended_contracts: 0
    terminated_contracts: 0
    ended_provisions: 0
    ended_requests: []
    warnings: []
  Dictionary: &dictionary {name: CONTRACT_PAYMENT_METHOD, values: {BACKWARD: Післяплата, FORWARD: Передоплата}, labels: [SYSTEM], is_active: true}
  DictionaryTree: {<<: *dictionary, description: Способи оплати, values: [{code: BACKWARD, description: Післяплата, is_active: true}]}
  MedicalProgram:
    id: *program
    name: Доступні ліки (приклад)
    type: MEDICATION
    funding_source: NHS
    is_active: true
    mr_blank_type: F-1
    request_allowed: true
    medical_program_settings: {care_plan_required: false}

  DoctorUpdate: *workload
  ProvisionOrder: {contract_number: *number, medical_program_id: *program, divisions: [*division]}
  EndedProvision: {<<: *provision, is_active: false, deactivate_reason: MANUAL_DEACTIVATION}
  PrivateContractBody: &privateBody
    <<: [*application, *nhsTerms]
    type: GB_CBP
    status: VERIFIED
    contract_number: *number
    is_suspended: false
    contractor_legal_entity_id: *clinicID
    nhs_legal_entity_id: *nhsID
    medical_programs: [*program]
  PrivateContract: &private {<<: [*privateBody, *authorship], id: *contractID, contract_type: GB_CBP, is_active: true, external_contractor_flag: false}
  DeletedPrivateContract: {<<: *private, is_active: false}
  ContractDivisionBody: &divisionBody {contract_id: *contractID, division_id: *division}
  ContractDivision: &divisionRow {<<: [*divisionBody, *authorship], id: 0195f3d4-13b5-7c68-9e20-b7a4d6f1c839, is_active: true}
  DeletedContractDivision: {<<: *divisionRow, is_active: false}
  ContractEmployeeBody: &employeeBody {<<: *workload, contract_id: *contractID, start_date: '2027-01-01T00:00:00Z'}
  ContractEmployee: &employeeRow {<<: [*employeeBody, *authorship], id: 0195f3d4-8f72-7d05-a14c-62e9b3c7d580, is_active: true}
  DeletedContractEmployee: {<<: *employeeRow, is_active: false}
  ContractDoctor: {<<: [*employeeBody, *authorship], id: 0195f3d4-8f72-7d05-a14c-62e9b3c7d580, start_date: '2027-01-01', employee: *doctorShown}
