# The frame
product: Dohovir
nav.skip: Skip to content
nav.sandbox: Sandbox
nav.sections: Sections
nav.home: Home
nav.requests: Requests
nav.contracts: Contracts
nav.sign_out: Sign out
pager.label: Pages
pager.of: of
pager.previous: Previous
pager.next: Next
problem.any: That could not be done
problem.403: No access
problem.404: Not found
problem.500: Something went wrong
problem.503: Temporarily unavailable
problem.reference: "Quote this to support:"
problem.home: Go to the home page
problem.sign_in: Sign in as someone else

# Signing in
sign_in.title: Sign in
sign_in.oidc: Sign in with your work account
sign_in.submit: Sign in
sign_in.ended: Your session has ended, so the form was not sent. Sign in, and what you typed will still be there.
sign_in.new_tab: Signing in opens a new tab. Come back here afterwards.
sign_in.resume: Go back to the form

# Empty places
empty.nhs_terms: The NHS has set no terms.
empty.divisions: No divisions to show.
empty.documents: "No files are kept here: the contract was made in another system."
empty.provisions: The provider has not yet said which divisions dispense under this contract.
empty.changes: Nothing differs so far.

# Statuses and types
status.NEW: New
status.IN_PROCESS: In review
status.APPROVED: Approved
status.PENDING_NHS_SIGN: For NHS to sign
status.NHS_SIGNED: Signed by NHS
status.SIGNED: Contract made
status.DECLINED: Declined
status.TERMINATED: Terminated
status.open: All open
status.nhs: Waiting for the NHS
contract_status.VERIFIED: Active
contract_status.SUSPENDED: Suspended
contract_status.TERMINATED: Terminated
contract_status.EXPIRED: Expired
contract_status.REPLACED: Replaced
type.CAPITATION: Capitation
type.REIMBURSEMENT: Reimbursement
type.GB_CBP: Global budget
reason.auto_expired: Its time ran out.
reason.auto_superseded: A newer request replaced this one.
reason.auto_amended: Replaced by a new version.
reason.auto_deactivation_legal_entity: The provider has ceased to operate.
reason.auto_suspend_legal_entity: The provider is suspended in the registry.
reason.auto_owner_dismissed: The provider’s signer was dismissed.
reason.auto_owner_replaced: The provider has a new head.
reason.auto_owner_renamed: The name of the provider’s signer has changed.
provision.active: Active
provision.ended: Ended
provision.MANUAL_DEACTIVATION: by the provider
provision.AUTO_CONTRACT_TERMINATION: the contract ended or changed
provision.AUTO_DIVISION_DEACTIVATION: the division closed
provision.AUTO_DIVISION_DLS_NOT_VERIFIED: the licence is not confirmed
provision.AUTO_LEGAL_ENTITY_DEACTIVATION: the provider closed
provision.AUTO_MEDICAL_PROGRAM_DEACTIVATION: the programme closed

# A request or a contract
request.title: Request
request.new: New contract
request.amendment: Amendment
request.progress: Progress
contract.title: Contract
contract.live: The contract is active
contract.suspended: The contract is suspended
contract.ended: The contract is terminated
contract.expired: The contract has expired
contract.replaced: The contract has a newer version
contract.starts: It takes effect on {{.}}.
contract.days_left:
  one: "{{.}} day left."
  other: "{{.}} days left."
contract.last_day: Its last day is {{.}}.
contract.this_version: this one
section.terms: Terms
section.nhs_terms: The NHS’s terms
section.provider: Provider and bank
section.divisions: Divisions
section.doctors: Doctors
section.documents: Documents and signatures
section.history: History
section.changes: What the amendment changes
section.versions: Versions
section.provisions: Programme provisions
amendment.added: Division added
amendment.dropped: Division removed
link.contract: Open the contract
link.printout: The contract’s text
link.draft: A draft of the contract
link.pdf: Save a copy as PDF
link.evidence: Evidence bundle (zip)
link.parent: The contract being amended
link.previous: The previous request
link.request: The request behind it
document.CONTRACT_REQUEST_STATUTE: Statute
document.CONTRACT_REQUEST_ADDITIONAL_DOCUMENT: Additional document
document.INITIAL_CONTRACT_REQUEST: Signed request
document.CONTRACT_REQUEST_APPROVED: Decision to approve
document.CONTRACT_REQUEST_DECLINED: Decision to decline
document.SIGNED_BY_NHS: Contract signed by the NHS
document.SIGNED_CONTENT: Contract signed by both sides
document.CONTRACT_EMPLOYEE_UPDATE: Change of doctors
document.MEDICAL_PROGRAM_PROVISION: Programme provision
signature.person: Signature
signature.stamp: Stamp
signature.issuer: certified by {{.}}
history.system: automatically
history.contract_requests.create: Request submitted
history.contract_requests.update: Request changed
history.contracts.create: Contract recorded
history.contracts.update: Contract changed
history.contract_divisions.create: Division added
history.contract_divisions.update: Division changed
history.contract_employees.create: Doctor added
history.contract_employees.update: Doctor’s entry changed

# Actions
action.save: Save
action.cancel: Cancel
done.already: You have already done this. Here is the record as it is now.
signing.reason: Give the reason
signing.check: Check the terms
signing.download: Download the file and sign it
signing.file: Download the file to sign
signing.upload: Send the signed file
signing.test_key: Sign with a test key
signing.test_key_hint: In the sandbox, one click does steps 2 and 3.

# Fields
form.choose: Choose…
form.any: Any
form.refused: "Nothing was changed. Put this right:"
form.date: dd.mm.yyyy
form.resumed: "The form was not sent, because your session changed. What you typed is here: check it, choose any files again, and send it."
field.token: Access token
hint.token: Your administrator issues it.
field.q: Search
field.status: Status
field.assignee: Assignee
field.assignee_id: Assignee
field.employee_id: Employee
field.suspended: Suspended
field.is_suspended: Suspended
field.is_active: In use
field.merged: Reorganisation
field.program: Programme
field.starts_from: Starts from
field.starts_by: Starts until
field.ends_from: Ends from
field.ends_by: Ends until
field.created_from: Created from
field.created_by: Created until
field.record_id: ID
field.inserted_at: Created
field.type: Type
field.id_form: Form
field.contract_number: Number
field.period: Period
field.start_date: First day
field.end_date: Last day
field.terminated_on: Terminated on
field.medical_programs: Programmes
field.contractor_rmsp_amount: People served
field.provider: Provider
field.edrpou: EDRPOU
field.address: Address
field.contacts: Contacts
field.contractor_legal_entity_id: Provider
field.contractor_owner_id: Provider’s signer
field.contractor_base: Their authority
field.contractor_payment_details: Bank details
field.bank_name: Bank
field.mfo: Bank code (MFO)
field.payer_account: Account
field.external_contractors: External contractors
field.external_contractor_flag: Has external contractors
field.parent_contract_id: Amended contract
field.services: Services
field.division_id: Division
field.doctor: Doctor
field.staff_units: Staff units
field.declaration_limit: Declaration limit
field.nhs_legal_entity_id: Purchaser
field.nhs_signer_id: NHS signer
field.nhs_signer_base: Signer’s authority
field.nhs_contract_price: Contract price
field.nhs_payment_method: Payment method
field.nhs_signed_date: Signed by the NHS on
field.issue_city: Place of signing
field.misc: Other terms
field.status_reason: Reason
field.reason: Explanation
field.signed_content: Signed files
hint.signed_content: A .p7s, with or without the data, or an .asics. If the signature and the stamp are two files, choose both.

# Values
value.true: "Yes"
value.false: "No"
value.unset: not set
value.mountain: mountain area
unit.money: "UAH\u00a0{{.}}"
unit.kilobytes: "{{.}}\u00a0KB"
unit.megabytes: "{{.}}\u00a0MB"
unit.days:
  one: "{{.}} day"
  other: "{{.}} days"
weekday.mon: Mon
weekday.tue: Tue
weekday.wed: Wed
weekday.thu: Thu
weekday.fri: Fri
weekday.sat: Sat
weekday.sun: Sun
speciality.THERAPIST: Therapist
speciality.PEDIATRICIAN: Paediatrician
speciality.FAMILY_DOCTOR: Family doctor

# The registry's dictionaries are Ukrainian, so only English has these.
dictionary.CONTRACT_PAYMENT_METHOD.BACKWARD: In arrears
dictionary.CONTRACT_PAYMENT_METHOD.FORWARD: In advance
dictionary.CONTRACT_TYPE.PMD: Primary care
dictionary.CONTRACT_TYPE.PMD_1: Primary care, form 1
dictionary.REIMBURSEMENT_CONTRACT_TYPE.PMD_1: Affordable medicines
dictionary.REIMBURSEMENT_CONTRACT_TYPE.INSULIN_1: Insulins
dictionary.REIMBURSEMENT_CONTRACT_TYPE.ND_1: Diabetes insipidus
dictionary.REIMBURSEMENT_CONTRACT_TYPE.PSYCHIATRY: Mental and behavioural disorders
dictionary.REIMBURSEMENT_CONTRACT_TYPE.GENERAL: General reimbursement

# Refusals
refusal.no_page: There is no such page. Check the address.
refusal.no_record: There is no such request or contract. Check the address.
refusal.internal: The fault is ours. Try again, and tell support if it goes on.
refusal.unavailable: "The service is briefly unavailable. Try again in a minute: nothing will be done twice."
refusal.forged: This form came from another site or an earlier sign-in. Open the page again and repeat it.
refusal.broken_form: The form did not arrive whole. Go back and send it again.
refusal.too_large: That is larger than the limit of {{.}}. Go back and check which file you chose.
refusal.sign_in: The sign-in did not succeed. Try again, or ask your administrator whether you have an account.
refusal.sign_in_limit: There have been too many attempts to sign in from your network. Try again in a minute.
refusal.token_invalid: This token is not valid. Check that you copied all of it.
refusal.token_expired: This token has expired. Ask for a new one.
refusal.token_long: This token is too long for a browser to keep.
refusal.not_allowed: Your account may not do this.
refusal.scope: Your account lacks the permission {{.}}.
refusal.user_inactive: Your account is not active.
refusal.client_inactive: Your organisation is blocked or not active.
refusal.filter: One of the filters is not valid
refusal.required: Fill this in.
refusal.invalid: This value is not valid.
refusal.too_long: "This is too long: at most {{.}} characters."
refusal.amount: Write an amount such as 1250000 or 1,250,000.50
refusal.negative_price: The price cannot be negative.
refusal.status: The present status does not allow this.
refusal.already_signed: The NHS has already signed this contract.
refusal.suspended: The contract is already suspended.
refusal.not_suspended: The contract is not suspended.
refusal.not_merged: This provider is not merging into another, so it must send an amendment instead.
refusal.end_date: The date must be later than both today and the present last day, and at most five years after that day.
refusal.overlap: The contract would overlap another active contract of this provider.
refusal.employee: This person is not an active employee of your organisation.
refusal.employee_role: This employee does not have the role of NHS signer.
refusal.entity_inactive: The organisation is not active, or not verified, in the registry.
refusal.owner_inactive: The provider’s signer no longer holds that post.
refusal.division_inactive: A division in the request is no longer active, or no longer the provider’s.
refusal.parent_ended: The contract being amended has ended.
refusal.global_budget: A global budget contract is not amended by a request.
refusal.amend_suspended: Only the provider may amend a suspended contract.
refusal.no_draft: "This draft is gone: it was discarded, or was kept as long as it could be."
refusal.link_spent: This document has been replaced too many times. Begin a new request.
refusal.empty_document: The file is empty. Choose another.
refusal.previous: This request cannot take the place of the earlier one. Begin a new request.
refusal.start_year: The first day must be in this year or the next.
refusal.long_period: The period is too long.
refusal.ends_in_past: That day has passed.
refusal.amended_end: The last day may be from today to three months past the present one. For longer, ask for a new contract.
refusal.owner_post: Only a present owner or administrator of the provider can be its signer.
refusal.no_parent: The provider has no contract with that number.
refusal.parent_start: An amendment cannot move the contract’s first day.
refusal.parent_kind: An amendment cannot change the contract’s type or form.
refusal.division_twice: A division is listed twice.
refusal.doctor_twice: This doctor is already listed in that division.
refusal.division_unlisted: That division is not among those ticked in the request.
refusal.external_ends: The agreement must outlast the first day of the contract with the NHS.
refusal.external_unknown: The registry has no working provider with that code.
refusal.program_unknown: There is no such programme, or it has ended.
refusal.program_form: That programme does not belong to this kind of contract.
refusal.programs_whole: This contract is made only for all its programmes together. Tick them all.
refusal.program_twice: A programme is listed twice.
refusal.provision_contract: This needs a reimbursement contract that is in force.
refusal.local_program: This programme is funded locally. It is turned on through a medical information system.
refusal.unlicensed: The State Medicines Service has not confirmed the licence of one of the outlets.
refusal.outlets_changed: The list has changed since you opened the page, so nothing was done. Check it and try again.
refusal.document_too_large: The file is too large.
refusal.no_file: Choose the signed file.
refusal.unsigned: This file is not signed. Choose the .p7s that your signing tool made.
refusal.needs_signature: The file must have exactly one personal signature, and no stamp.
refusal.needs_stamp: It needs one personal signature and one stamp. If they are in two files, choose both.
refusal.other_signer: "The signature is not that of the person who must sign: the surname or tax number differs."
refusal.other_entity: The certificate does not bear your organisation’s EDRPOU. Use your work key.
refusal.other_content: What was signed is not the file for this action. Download it again and sign it unchanged.
refusal.detached: The file holds a signature without the data. Sign again with both in one file.
refusal.no_time_stamp: The signature has no time-stamp. Sign again as CAdES-T or CAdES-X Long.
refusal.untrusted: The certificate is not from a trusted provider.
refusal.revocation: We cannot learn now whether the certificate is revoked. Send the file again later.
refusal.signature: "The signature is not valid: {{.}}."
refusal.key_used: This form was already sent with other values. Open the page again and repeat it.
refusal.no_printout: The contract’s text is not fixed yet.
refusal.no_price: A reimbursement contract has no price.
refusal.doctor_inactive: A doctor in the request no longer works for the provider.
refusal.division_type: A division is of a type that does not suit this contract.
refusal.doctors_changed: The doctors differ from those of the contract, and an amendment cannot change them. A new request is needed.
refusal.entity_type: A provider of this kind cannot have this type of contract.
refusal.period: The last day cannot be before the first.
refusal.repeated_program: A programme is listed twice.
refusal.division_not_listed: This division is not among those of the request.
refusal.other_upload: An attached document differs from the one that the signed request names.
refusal.date: Write the date as dd.mm.yyyy, for example 31.01.2028
refusal.signers: The file does not have the signatures and stamps that this action takes.
refusal.other_envelope: The file lacks the signature and stamp that the NHS put on it. Download it again and add your signature.
refusal.test_authority: This is a test key, which anyone can get under any name. Sign with your real qualified key.
refusal.bad_time_stamp: The signature’s time-stamp is not valid. Sign again, and ask your key’s provider if that does not help.
refusal.bad_authority: The certificate of the provider that issued the key is not valid. Ask that provider.
refusal.unusable_certificate: This certificate cannot be checked. Use another qualified key.
refusal.not_for_signing: This key is not meant for signing documents. Choose your signing key, not the one for encryption.
refusal.certificate_early: The key’s certificate was not yet valid on {{.}}. Sign with a valid key.
refusal.certificate_expired: The key expired on {{.}}. Get a new key and sign again.
refusal.certificate_on_hold: The key’s certificate was put on hold on {{.}}. Have its provider release it, or sign with another key.
refusal.certificate_revoked: The key’s certificate was revoked on {{.}}. Get a new key and sign again.
refusal.no_certificate: The signature lacks its signer’s certificate. Sign again as CAdES-X Long.
refusal.broken_signature: "The signature does not match its data: the file was changed after signing. Sign it again."
refusal.container.asic_e: This is an ASiC-E container. Sign the file again as CAdES (.p7s).
refusal.container.asic_s: An ASiC-S container is not taken here. Sign the file again as CAdES (.p7s).
refusal.container.pades: This is a signed PDF (PAdES). Sign the file again as CAdES (.p7s).
refusal.container.xades: This is an XML signature (XAdES). Sign the file again as CAdES (.p7s).
refusal.container.zip: This is a plain zip archive. Unpack it and choose the signed files.
refusal.container.not_signed: This file is not signed. Choose the one that your signing tool made.
refusal.container.damaged: The signed file is damaged. Save it or sign it again.
refusal.container.too_large: The container unpacks to too much data. Check which file you chose.
refusal.container.unsupported_hash: The signature uses a hash function that is not supported. Sign again with the usual settings.
refusal.container.too_many_files: At most {{.}} files may be sent for one document.
refusal.container.other_content: The signature is over another file than the one needed now. Download it again and sign it unchanged.
refusal.container.over_container: What was signed is another signature’s file. Sign the document itself with each key.
refusal.container.beside_nested: The data was signed without its earlier signatures. Sign the whole .p7s that you downloaded.
refusal.not_yet_signed_in: You have not signed in yet. Sign in in the new tab, and come back here.
refusal.stale: This record has changed since you opened the page, so nothing was done. Check the changes, and repeat if you still mean it.
refusal.other_terms: The signed file approves another value than the present one. Download the file again and sign it.
refusal.other_reason: "The reason in the form is “{{.Typed}}”, but the signed file gives “{{.Signed}}”. Download the file again, or put the signed reason in the form."
refusal.parent_changed: The contract has changed since this amendment was made. Terminate the request, so that the provider can send a new one.
refusal.renamed: A party’s name or code has changed since the text was fixed. Terminate the request, so that the provider can send a new one.
refusal.program_inactive: A programme in the request is no longer active.
refusal.kopecks: A sum has at most two decimals.
