# The frame
nav.other_side: Switch to the NHS’s side
sign_in.lead: "The provider’s cabinet: your requests and contracts with the NHS."
sign_in.people: Sign in as a provider’s owner

# Home and lists
home.inactive: The registry does not have the provider as active, so it cannot make new requests.
home.drafts: Drafts, not sent yet
home.amends: amendment of contract № {{.}}
home.contracts: Contracts in force
home.ended: Latest requests that did not become contracts
draft.saved: Saved {{.}}
draft.kept_until: kept until {{.}}
empty.yours: Nothing is needed from you now.
empty.live: No contract is in force. To get one, make a request.
empty.requests: The provider has made no requests yet.
empty.contracts: There are no contracts yet.
empty.offers: There is no contract that a provider of this type can ask for now. Ask the NHS.
empty.nhs_terms: The NHS sets its terms while it reviews a request.

# Whose move it is
move.yours: Your move
move.theirs: The NHS’s move
move.nobody: The review is over
move.NEW: The request has arrived. The NHS will give it to a reviewer.
move.IN_PROCESS: The NHS is reviewing the request.
move.APPROVED: The NHS offers its terms. Read them, and accept them if you agree.
move.PENDING_NHS_SIGN: You have accepted the terms. Now the NHS signs the contract.
move.NHS_SIGNED: "The NHS has signed the contract. Only the provider’s signature is left. Do not delay: without it the request expires."
move.SIGNED: Both sides have signed the contract.
move.DECLINED: The NHS declined the request.
move.TERMINATED: The request ended without a contract.
move.signer: The signer is {{.}}.
move.to.accept: Read and accept the terms
move.to.sign: Sign the contract
contract.how_to_resume: It resumes when the NHS lifts the suspension, or when both sides sign an amendment.
contract.inherited: The contract came to you from another provider. Only the NHS has its earlier history and its evidence.
link.read_text: Read the contract’s full text (new tab)

# Actions
action.apply: Make a request
action.again: Correct it and send again
action.amend: Amend
action.renew: Ask for the next period
action.check: Check and go on to signing
action.save_draft: Save the draft
action.edit_draft: Change the request
action.discard: Discard the draft
action.send: Send the request
action.accept: Accept the terms
action.sign: Make the contract
action.end_request: Withdraw the request
action.turn_on: Turn on
action.turn_off: Turn off
back.send: Sign later
back.turn_on: Cancel
done.saved: The draft is saved. The NHS does not see it yet.
done.discard: The draft is discarded.
done.send: The request is sent to the NHS.
done.sent_already: That draft has been sent. Here is the request.
done.accept: The terms are accepted.
done.sign: The contract is made.
done.end_request: The request is withdrawn.
done.turn_on: The programme is on in the ticked outlets.
done.turn_off: The programme is off in the ticked outlets.
confirm.accept: Accept the NHS’s terms?
confirm.accept.effect: After this the contract’s text will not change. The NHS signs it first, and then you. If you do not agree, withdraw the request.
confirm.end_request: Withdraw the request?
confirm.end_request.effect: The request ends without a contract. This cannot be undone, but you can start a new one from it. You need not give a reason.
confirm.discard: Discard the draft?
confirm.discard.effect: All that was typed and the files will be removed. This cannot be undone.

# Signing
signing.send: Check and sign the request
signing.send.sound: No faults were found. The request only needs your signature.
signing.send.effect: A request cannot be changed once it is sent. It replaces any open request of yours for the same kind of contract whose period overlaps.
signing.send.how: Sign the file unchanged with your own qualified signature, in the program that you usually sign with. The format is CAdES (.p7s) with a time-stamp. No stamp is needed.
signing.consent: By signing, you state
signing.sign: Signing the contract
signing.sign.effect: The NHS has signed. The contract is made as soon as you send the signature of the provider’s signer.
signing.sign.how: The file already has the NHS’s signature and stamp. The signer named in the request adds their qualified signature, which carries the provider’s EDRPOU. The format is CAdES (.p7s) with a time-stamp. The provider’s stamp is not needed.
signing.turn_on.how: The file lists the ticked outlets, so get it again if you change the ticks. Sign it with your own qualified signature, as CAdES (.p7s) with a time-stamp.
hint.signed_content: The .p7s or .asics file that your signing program made.

# The request's form
offers.title: Which contract do you need?
offers.lead: To change a contract in force, open it and press “Amend”.
form.request: A new request
form.amendment: Amendment of contract № {{.}}
form.from_earlier: The form is filled in from your last contract or request. Check that nothing has changed.
form.from_parent: Change what you need to. The contract stays as it is until both sides sign the amendment.
form.signer: Signer and bank account
form.doctors: Optional. Fill in the rows of the doctors who are part of the contract, and leave the rest empty.
form.no_doctors: The registry has no doctors of yours. A request can be made without them.
form.doctors_stay: The doctors stay the same, apart from those in divisions that you drop.
form.doctors_gone: "Doctors who have left will not be in the request. Such rows: {{.}}."
form.second_division: A doctor who also works in another division
form.externals: External contractors (if any)
form.externals_how: "Other providers that serve your divisions under an agreement with you: one entry for each service in a division. To add another, save the draft. To remove one, clear it."
form.external: External contractor {{.}}
form.documents: Documents
form.documents_needed: Both are needed.
form.documents_optional: These are optional.
form.documents_how: Each is one PDF file of up to {{.}}.
form.replace: replace with another file
form.drop.statute: Remove the statute
form.drop.additional_document: Remove the additional document
form.reuse.statute: Use the statute filed on {{.}}
form.reuse.additional_document: Use the document filed on {{.}}
form.saved_with_faults: "The draft is saved. Before signing, correct this:"
field.contractor_divisions: Divisions
field.divisions: Outlets
field.statute: Statute
field.additional_document: Additional document
hint.contractor_divisions: Tick those that will work under the contract. The list comes from the registry.
hint.contractor_owner_id: Who will sign the contract for the provider.
hint.contractor_base: In Ukrainian, as the contract will have it, such as «на підставі статуту».
hint.contractor_rmsp_amount: Optional. How many people the provider serves.
hint.payer_account: "An IBAN: UA and 27 digits. Spaces are fine."
hint.bank_name: Optional.
hint.mfo: Not needed with an IBAN.
column.doctor.employee_id: Doctor
column.doctor.division_id: Division
column.doctor.staff_units: Staff units
column.doctor.declaration_limit: Declaration limit
column.external.edrpou: EDRPOU
column.external.number: Agreement number
column.external.issued_at: Made on
column.external.expires_at: Runs until
column.external.division_id: Your division
column.external.medical_service: Service
example.external.issued_at: dd.mm.yyyy
example.external.expires_at: dd.mm.yyyy
value.no_file: not added

# Long lists
picker.search: Search by name or address
picker.all: Tick all
picker.shown: Tick those shown
picker.none: Untick those shown
picker.count: "[ticked] of [all] ticked. [shown] shown."
picker.gone: "Some of what was ticked is no longer available, and has left the list. Such entries: {{.}}."
empty.picker.contractor_divisions: The registry has no divisions of yours that suit this contract.
empty.picker.medical_programs: This contract has no programmes now. Ask the NHS.
empty.picker.divisions: There are no such outlets.

# Programmes
program.section: Where medicines are dispensed
program.nowhere: Not on in any outlet
program.on_in:
  one: On in {{.}} outlet
  other: On in {{.}} outlets
program.see_or_turn_off: See or turn off
program.on: Turn a programme on
program.on.effect: The ticked outlets will be able to dispense under this programme. The list has only those where it is off.
program.off: Turn a programme off
program.off.effect: These are the outlets where the programme is on. The ticked ones stop dispensing under it at once. Turning it on again takes a signature.
program.unlicensed: "Cannot be turned on until the State Medicines Service confirms the licence: {{.}}"

# Refusals
refusal.not_provider: The cabinet is for providers. NHS staff work in the console.
refusal.choose: Choose from the list.
refusal.tick_some: Tick at least one.
refusal.number: Give a positive number, such as 1800 or 0.5
refusal.overlap_with: The period overlaps contract № {{.}}, which is in force. Start after it ends, or amend it.
refusal.period_months: "The period is too long. The most months allowed: {{.}}."
refusal.form_retired: Requests for this kind of contract are no longer taken. Begin a new request.
refusal.stale_draft: The draft was changed in another window meanwhile, so yours was not saved. To replace it with yours, choose any new files again and save once more.
refusal.other_draft: What was signed is not this version of the request. Get the file again and sign it unchanged.
refusal.other_outlets: The signed file has other outlets or another programme than are ticked here. Get the file again and sign it unchanged.
refusal.parent_changed: The contract has changed since this request was made. Withdraw it and amend the contract again.
refusal.renamed: A name or a code has changed since the text was frozen. Withdraw the request and send it again.
shape.payer_account: "Give an IBAN: UA and 27 digits."
shape.mfo: An MFO has six digits, and is needed unless the account is an IBAN.
shape.statute: Add the file.
shape.additional_document: Add the file.
upload.too_large: The file is larger than {{.}}, so it was not added. Make it smaller, such as by scanning at a lower quality.
upload.empty: The file is empty, so it was not added.
upload.spent: This document has been replaced too many times, so the file was not added. Begin a new request.
upload.failed: The file could not be stored. Choose it again.
