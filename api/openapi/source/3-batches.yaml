topic: Batches
about: >
  One NHS signer's many actions, which eHealth lacks. Each row is judged as a single call would be, and succeeds or
  fails alone. These routes need the scope of the single action: `contract_request:sign` for `sign_nhs`, and
  `contract_request:update` for the other two.

operations:
  - route: GET /api/contract_requests/actions/files_to_sign
    id: getFilesToSign
    summary: Download the files to sign
    description: >
      A zip with one JSON file for each request in the list on which the caller can take the action now. Names start
      with the EDRPOU. For `sign_nhs` those are the requests that name the caller as signer, or the employee in `nhs_signer_id`.
    filters: [SignedAction, Terms, Request]
    file: application/zip
  - route: POST /api/batches
    id: sendBatch
    summary: Send a batch
    description: |
      For `approve` and `sign_nhs` the body is a zip of up to 1 GB, with signed files in any folders and under any names:
      attached or detached CAdES or ASiC-S, with the signature and the stamp in one file or two.

      For `terms` it is a CSV or XLSX of up to 32 MB, with the column `id` and any of the NHS terms, under the API's names
      or the console's headings. An empty cell leaves its term as it is.

      A batch has at most 20,000 rows. Sending it again repeats nothing.
    filters: [BatchAction]
    upload: true
    status: 202
    data: Batch
  - {route: 'GET /api/batches/{id}', id: getBatch, summary: Read a batch's progress, description: For the sender and their colleagues., data: Batch}
  - {route: 'GET /api/batches/{id}/rows', id: listBatchRows, summary: List a batch's rows, filters: [BatchRow, Paging], list: BatchRow}

filters:
  SignedAction:
    action: approve|sign_nhs
  BatchAction:
    action: approve|sign_nhs|terms
  BatchRow:
    outcome?: pending|done|refused

records:
  Batch:
    fields:
      id: uuid
      action: approve|sign_nhs|terms
      status: PREVIEW|RUNNING|FINISHED Only the console makes a PREVIEW.
      total: integer The requests, and the files or lines that name none.
      done: integer
      refused: integer
      unchanged: integer Those of `done` whose request was already as the row asks.
      ignored_columns?: string[] The sheet's headings that name no term.
      inserted_at: date-time
      inserted_by: uuid
  BatchRow:
    fields:
      file?: string The first of `files`.
      files?: string[] The names of the row's signed files.
      line?: integer The line of the sheet, from 1.
      contract_request_id?: uuid
      outcome: pending|done|refused
      unchanged?: boolean
      error?: BatchRowError
  BatchRowError:
    extends: [Error]
    fields:
      status: integer The HTTP status with which a single call would answer.

examples:
  Batch:
    id: 0195f3a2-9e11-7c52-a3d4-6f0b2c8e7d15
    action: terms
    status: RUNNING
    total: 2000
    done: 1240
    refused: 1
    unchanged: 0
    inserted_at: '2026-12-14T09:30:00Z'
    inserted_by: 0195f3a2-5b20-7e63-b1c7-2d9a4f8e0c36
  BatchRow:
    line: 17
    contract_request_id: 0195f3a2-7c1e-7b40-9d55-3e8a1c2f6b90
    outcome: refused
    error: {status: 409, type: request_conflict, message: nhs_contract_price is unavailable for reimbursement contract requests}
