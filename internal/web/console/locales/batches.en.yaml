nav.batches: Batches
list.in_a_batch: Work on these in a batch
field.sheet: Filled-in sheet
hint.sheet: XLSX or CSV, up to 32 MB. It needs the column “ID” and at least one column with a term.

batch.filtered: These act on the requests that you picked in the list.
batch.unfiltered: These act on all requests.
batch.change_filter: Pick in the list
batch.waiting: "Requests waiting: {{.}}"
batch.none_waiting: None of these requests is waiting for this.
batch.in_all: in all
batch.title.terms: NHS terms
batch.title.approve: Approving requests
batch.title.sign_nhs: Signing contracts
batch.about.terms: The same terms for every request in review, or each one’s price from a sheet.
batch.about.approve: One zip of approvals, which you sign in your own tool.
batch.about.sign_nhs: Contracts whose terms the provider has accepted, and that name you as signer.
batch.begin.terms: Set terms
batch.begin.approve: Go on to approve
batch.begin.sign_nhs: Go on to sign
batch.recent: Recent batches
batch.none_recent: There have been no batches yet.
batch.action: Action
batch.sender: Sent by

batch.same_terms: The same terms for all
batch.same_terms_hint: An empty field leaves its term as it is. You will first see what changes.
batch.preview: Preview the changes
batch.sheet: Each one’s terms from a sheet
batch.sheet_hint: Put prices or other terms in the sheet of requests. An empty cell leaves its term as it is.
batch.get_sheet: "Download the sheet:"
batch.preview_sheet: Preview the sheet’s changes

batch.effect.approve: Each request whose signed approval you send is approved on the terms in its file. They cannot be changed afterwards.
batch.effect.sign_nhs: Each contract that you send is concluded once the provider adds its signature. The NHS’s signature cannot be withdrawn.
batch.get_zip: Download the zip
batch.get_zip_hint: It has a file for each request, named after its EDRPOU. It leaves out those on which the action cannot succeed now, as when a term is missing.
batch.zip: Download the zip to sign
batch.sign_files: Unpack it and sign the files
batch.how.approve: "Sign the files, not the zip, and leave them unchanged: your qualified signature with a time-stamp, as CAdES or ASiC-S."
batch.how.sign_nhs: "Sign the files, not the zip, and leave them unchanged: your qualified signature and the NHS’s stamp with time-stamps, in one file or two, as CAdES or ASiC-S."
batch.send_files: Send the signed files
batch.send_files_hint: As one zip or as many files, up to 1 GB. Names and folders do not matter.
batch.send.approve: Approve the requests
batch.send.sign_nhs: Sign the contracts
batch.test_key_hint: In the sandbox one click can do all three steps.

batch.status.PREVIEW: Not applied
batch.status.RUNNING: Running
batch.status.FINISHED: Finished
batch.total: In all
batch.done: Done
batch.refused: Refused
batch.changing: Will change
batch.will_refuse: Will be refused
batch.sum_before: Total sum now
batch.sum_after: Total sum afterwards
batch.preview_hint: Nothing has changed yet. A request that someone changes before you apply this is left out. The sums do not count refused rows.
batch.ignored: "Columns that are not read:"
batch.confirm: Apply the terms
batch.progress: Progress
batch.running_hint: You can close this page. The batch goes on, and its report will be under “Batches”.
batch.refresh: Refresh
batch.still: Stop refreshing by itself
batch.unchanged_count: "Of those done, needed no change: {{.}}."
batch.next: Go on to approve
batch.more_terms: Set other terms
batch.back: Back to batches
batch.just_these: "Download just these:"
batch.refused_zip: New files to sign
batch.again: Send again
batch.changes: What will change
batch.outcome: Outcome
batch.outcome.terms: Terms saved
batch.outcome.approve: Approved
batch.outcome.sign_nhs: Signed
batch.unchanged: No change
batch.cause: Cause
batch.no_request: No request found
batch.line: Row {{.}}
batch.source.terms: Row
batch.source.approve: Files
batch.source.sign_nhs: Files

batch.place: "Row {{.Line}}{{with .Column}}, column “{{.}}”{{end}}."
batch.refusal.sum: “{{.Value}}” is not a sum, or can be read in two ways. Write it like 1,200,000.50.
batch.refusal.repeated: Row {{.Value}} gives the same request other terms.
batch.refusal.id: This is not a request’s ID.
batch.refusal.split: A comma or another separator seems to have split a value. Put it in quotation marks, or save the sheet as XLSX.
batch.refusal.unusable: The cell holds a date, a percentage, an error, an unprintable character or a formula with no result.
batch.refusal.signer: Give a full name that only one employee has, or their ID.
batch.refusal.column: Another column gives the same term.
batch.refusal.second_header: A second header differs from the first. Send each table by itself.
batch.refusal.encoding: The text is in an unknown encoding. Save the sheet as XLSX or CSV UTF-8.
batch.refusal.quote: A quotation mark at the start of a cell is not closed.
batch.refusal.header: No header row has the column “ID” and at least one term, such as “Contract price”.
batch.refusal.no_rows: There are no rows under the header.
batch.refusal.no_sheet: Choose a sheet.
batch.refusal.not_a_sheet: The file could not be read. Save it as XLSX or CSV, without a password.
batch.refusal.worksheets: Several worksheets have such a header. Leave only the one to apply.
batch.refusal.stale: The request changed after your preview, so the terms were not applied.
batch.refusal.no_terms: Fill in at least one field.
batch.refusal.no_requests: None of these requests is in review.
batch.refusal.rows: A batch may have at most {{.MaxRows}} requests. Send it in parts.
batch.refusal.size: The file is too large, or unpacks to too much. A signed file may have 16 MB, and a sheet 32 MB.
batch.refusal.damaged_zip: The zip is damaged or incomplete. Pack the files again.
batch.refusal.locked_zip: The zip has a password or an unusual compression. Pack the files as a plain zip.
batch.refusal.no_files: No signed file was found. Choose the files that your signing tool saved, or a zip of them.
batch.refusal.no_request: The signed file names no request.
batch.refusal.unmatched: The signature fits no file that waits to be signed. Download the file again and sign it unchanged.
batch.refusal.given_up: An outage kept this from being done, and nothing was changed. Send it again.
batch.refusal.sender: The batch’s sender may not, or may no longer, do this.
