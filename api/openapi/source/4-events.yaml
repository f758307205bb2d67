topic: Events and history

operations:
  - route: GET /api/events
    id: listEvents
    summary: List or follow events
    description: >
      With `after` the list is a stream, oldest first, that never skips an event: start at `after=0`, and go on
      from the `cursor` of the last event that you handled.
    filters: [Event, Paging]
    list: Event
  - {route: 'GET /api/events/{id}', id: getEvent, summary: Read an event, description: Another provider's event is a 404., data: Event}
  - route: GET /api/contract_requests/{id}/history
    id: getRequestHistory
    summary: A request's history
    filters: [Paging]
    list: HistoryEntry
  - route: GET /api/contracts/{id}/history
    id: getContractHistory
    summary: A contract's history
    description: It includes the contract's divisions and doctor rows.
    filters: [Paging]
    list: HistoryEntry
    example: ContractHistoryEntry
  - route: GET /api/contracts/{id}/evidence
    id: getEvidence
    summary: A contract's evidence
    description: >
      The signed files, documents, certificates, revocation answers and history, in a bundle that
      `dohovir verify` checks with no server.
    file: application/zip

filters:
  Event:
    after?: string The `cursor` of an event, or 0.
    event_type?: EventType
    entity_type?: EventEntity
    entity_id?: uuid
    date?: string From this day in Kyiv, or from this time, which is UTC if it has no zone.
    date_to?: string Through this day in Kyiv, or up to this time.
    attribute_name?: string A key of `properties`, such as `status`.
    new_value?: string That attribute's value. Needs `attribute_name`.

schemas:
  EventType: {type: string, enum: [CreationEvent, StatusChangeEvent, StateChangeEvent, ReminderEvent]}
  EventEntity: {type: string, enum: [Contract, Contract_request]}

records:
  Event:
    fields:
      id: uuid
      event_type: EventType
      entity_type: EventEntity
      entity_id: uuid
      properties: EventProperty{} By attribute. `status`, `is_suspended`, `is_active` (deletion), or a reminder's `days_before` and `end_date`.
      event_time: date-time
      changed_by: uuid
      contractor_legal_entity_id: uuid
      cursor: string Send it as `after` to get what follows.
  EventProperty:
    fields: {new_value: any}
  HistoryEntry:
    about: Who changed a record, when, and which fields from what to what.
    fields:
      record_type: contract_requests|contracts|contract_divisions|contract_employees|documents
      record_id: uuid
      version: integer Counts this record's entries, from 1.
      action: create|update
      changed_at: date-time
      changed_by: uuid
      changed_by_name?: string As the registry has it now.
      changes: FieldChange[]
      hash: string The entry's link in the record's hash chain, in hex.
  FieldChange:
    fields:
      field: string
      from?: any Left out if the field was not set.
      to?: any Left out if the field was cleared.
