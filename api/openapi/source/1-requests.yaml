topic: Contract requests
about: >
  A request goes NEW → IN_PROCESS → APPROVED → PENDING_NHS_SIGN → NHS_SIGNED → SIGNED, and the last step makes the
  contract. On the way the NHS can decline it, and it is TERMINATED if the provider withdraws it, sends another
  for the same period, or lets it expire.

operations:
  - route: POST /api/contract_requests
    id: initializeRequest
    summary: Initialize a request
    description: Reserves an id for the caller's entity, and gives the links to which its two documents are uploaded.
    data: Draft
  - route: POST /api/contract_requests/actions/validate
    id: validateRequest
    summary: Try a request without signing
    description: >
      A dry run of create, which eHealth lacks. It takes the content unsigned, lists every rule that it breaks,
      and stores nothing. Signatures and uploads are not judged. Unsound content is still a 200.
    body: &applications [CapitationApplication, ReimbursementApplication]
    data: Verdict
  - &create
    route: POST /api/contract_requests/{id}
    id: createRequest
    summary: Create a request
    description: |
      The provider's owner signs the application for an initialized id. The provider's open requests of the same type
      and form whose period overlaps are terminated.

      With `contract_number` the request amends that contract. Dates, divisions and programmes that are left out
      are then the contract's. Without it they are required.
    signed: *applications
    status: 201
    details: Request
    example: NewRequest
  - <<: *create
    route: PUT /api/contract_requests/{id}
    id: putRequest
    summary: Create a request by PUT
    description: The same as POST.
  - route: PATCH /api/contract_requests/{id}/actions/assign
    id: assignRequest
    summary: Assign a request
    description: An NHS signer gives a NEW or IN_PROCESS request to an NHS employee. It becomes IN_PROCESS.
    body: [Assignment]
    details: Request
    example: AssignedRequest
  - route: PATCH /api/contract_requests/{id}
    id: setRequestTerms
    summary: Set the NHS's terms
    description: For an NHS signer, while the request is IN_PROCESS. The price is for capitation only.
    body: [NHSTerms]
    details: Request
    example: RequestWithTerms
  - route: PATCH /api/contract_requests/{id}/actions/approve
    id: approveRequest
    summary: Approve a request
    description: An NHS signer signs the approval of an IN_PROCESS request whose terms are set. It gets its contract number.
    signed: [Approval]
    details: Request
    example: ApprovedRequest
  - route: PATCH /api/contract_requests/{id}/actions/decline
    id: declineRequest
    summary: Decline a request
    description: An NHS signer signs the refusal of an IN_PROCESS request.
    signed: [Decline]
    details: Request
    example: DeclinedRequest
  - route: PATCH /api/contract_requests/{id}/actions/approve_msp
    id: acceptRequestTerms
    summary: Accept the NHS's terms
    description: >
      The provider accepts an APPROVED request, which becomes PENDING_NHS_SIGN. From now on its details and
      printout are frozen. A body is ignored.
    details: Request
  - route: PATCH /api/contract_requests/{id}/actions/sign_nhs
    id: signRequestAsNHS
    summary: Sign for the NHS
    description: >
      The NHS's signer signs the `data` of the request's details, and the NHS adds its stamp, around that signature or beside it.
      Key order, nulls, `status`, `updated_at`, `updated_by` and `nhs_signed_date` may differ; nothing else may.
    signed: [Request]
    details: Request
    example: NHSSignedRequest
  - route: PATCH /api/contract_requests/{id}/actions/sign_msp
    id: signRequestAsProvider
    summary: Sign for the provider
    description: >
      The owner adds a signature to the file from `signed_content`. The request becomes SIGNED, and the answer is the
      new contract. An amended contract ends in the same step.
    signed: [Request]
    details: Contract
  - route: PATCH /api/contract_requests/{id}/actions/terminate
    id: terminateRequest
    summary: Terminate a request
    description: >
      Either side ends an open request. For the provider that is the named owner or, once they have left the post,
      anyone who could be named as owner. For the NHS it is any signer, with a reason.
    body: [Withdrawal, NHSTermination]
    bodyOptional: true
    details: Request
    example: TerminatedRequest
  - route: GET /api/contract_requests
    id: listRequests
    summary: List requests
    filters: [Request, Terms, Paging]
    list: RequestSummary
  - route: GET /api/contract_requests/{id}
    id: getRequest
    summary: Read a request
    details: Request
  - route: GET /api/contract_requests/{id}/printout_content
    id: getRequestPrintout
    summary: Read a request's printout
    description: The frozen text, from PENDING_NHS_SIGN on. Earlier it is 409, unless a draft is asked for.
    filters: [Draft]
    data: Printout
    failures: [409]
  - route: GET /api/contract_requests/{id}/signed_content
    id: getNHSSignedFile
    summary: Fetch the NHS's signed file
    description: The envelope that the provider signs. Only while the request is NHS_SIGNED.
    data: SignedFile

filters:
  Draft:
    draft?: boolean Until the text is frozen, answer with one that is marked as a draft.
  Request:
    status?: RequestStatus
    assignee_id?: uuid

schemas:
  RequestStatus: {type: string, enum: [NEW, IN_PROCESS, APPROVED, DECLINED, PENDING_NHS_SIGN, NHS_SIGNED, SIGNED, TERMINATED]}

records:
  Draft:
    fields:
      id: uuid The id under which to create the request.
      statute_url: uri Where to PUT the statute.
      additional_document_url: uri Where to PUT the additional document.
  Verdict:
    fields:
      valid: boolean
      errors: VerdictError[] In the order in which create would meet them.
  VerdictError:
    extends: [Error]
    fields:
      status: integer The HTTP status with which create would answer.
  RequestSummary:
    about: A request in a list.
    extends: [Terms]
    fields:
      status: RequestStatus
      status_reason?: string Free text, `auto_superseded` or `auto_expired`.
      contract_number?: string Given at approval. An amendment has its contract's from the start.
      previous_request_id?: uuid
      assignee_id?: uuid The NHS employee who works on the request.
      contract_id?: uuid The contract that a SIGNED request made.
  Request:
    about: A request's details, which are also what both sides sign.
    extends: [RequestSummary, Parties]
    fields:
      printout_content?: string The contract's text as HTML, from PENDING_NHS_SIGN on.
  SignedFile:
    fields:
      url: uri A signed link to the file.
      content: byte The same file in base64.
