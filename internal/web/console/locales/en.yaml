# Signing in
nav.other_side: Switch to the provider’s cabinet
sign_in.lead: The contracting console for NHS staff.
sign_in.people: Try it as one of the sandbox’s people

# Home
home.title: Today’s work
home.mine: Waiting for me
home.unassigned: Unassigned
home.longest: Waiting longest
home.today: today
home.all: See all
home.ending: Contracts ending soon
home.within: within {{.}} days
home.chart: Requests by status
home.no_scopes: Your account may read neither requests nor contracts. Ask your administrator for access.

# Lists
list.all_types: All
list.search: EDRPOU, contract number or name
list.find: Find
list.reset: Reset
list.more: More filters
list.export: Export
list.start: Starts
list.end: Ends
list.tick: Select {{.}}
list.tick_all: Select all on this page
list.assign_ticked: Assign the selected to
list.capped: The list goes on. Narrow the search, or export it whole.
list.nothing: Nothing found
list.nothing_hint: Check what you typed, or remove some of the filters.
ending.TERMINATED: All that have ended
ending.expired: Expired
ending.early: Terminated early
ending.replaced: Replaced by a new version
ending.VERIFIED: Active
assignee.me: Waiting for me
assignee.nobody: Unassigned
merged.MERGED_FROM: Merged into another provider
merged.MERGED_TO: Successor of another provider
assigned.title: Some requests were not assigned
assigned.count: "Assigned: {{.}}. Those below were left as they were."
assigned.back: Back to the list

# Empty places
empty.mine: Nothing waits for you. Requests that you are to review or sign will appear here.
empty.unassigned: Every request has its assignee.
empty.longest: No request is waiting for the NHS.
empty.ending: No contract ends in the next 90 days.
empty.requests: No requests yet
empty.requests_hint: Providers send them from their own medical information systems.
empty.contracts: No contracts yet
empty.contracts_hint: A contract appears here once both sides have signed a request.

# A request or a contract
move.nhs: The NHS’s move
move.provider: The provider’s move
move.nobody: The request is closed
move.terms: Set the NHS’s terms, and the request can be approved.
move.NEW: The request needs someone to review it.
move.IN_PROCESS: The assignee checks the request, and approves or declines it.
move.APPROVED: The provider has yet to accept the NHS’s terms.
move.PENDING_NHS_SIGN: The provider has accepted the terms. The contract needs the NHS signer’s signature and the NHS’s stamp.
move.NHS_SIGNED: The NHS has signed. The provider’s signature will make the contract.
move.SIGNED: Both sides have signed.
move.DECLINED: The NHS declined it.
move.TERMINATED: It ended without a contract.
obstacle.terms: The terms cannot be edited now.
obstacle.approve: It cannot be approved now.
obstacle.decline: It cannot be declined now.
obstacle.sign: It cannot be signed now.
next.in_list: Next request in your list
next.in_queue: Next request in the queue
link.provider_contracts: The provider’s contracts
link.provider_requests: The provider’s requests
link.run: Its run in Temporal

# Actions
action.assign: Assign
action.reassign: Reassign
action.set_terms: Set the terms
action.edit_terms: Edit the terms
action.approve: Approve
action.decline: Decline
action.sign: Sign
action.suspend: Suspend
action.resume: Resume
action.prolong: Prolong
action.terminate: Terminate
action.end_request: Terminate the request
done.assign: The request is assigned.
done.assign_many: The selected requests are assigned.
done.terms: The terms are saved.
done.approve: The request is approved.
done.decline: The request is declined.
done.sign: The contract is signed for the NHS.
done.suspend: The contract is suspended.
done.resume: The contract is resumed.
done.prolong: The contract is prolonged.
done.terminate: The contract is terminated.
done.end_request: The request is terminated.
signing.approve: Approve the request
signing.approve.effect: The provider will be asked to accept these terms. They cannot be edited afterwards.
signing.approve.how: "Sign it unchanged in your own signing tool: your qualified signature, with a time-stamp, as CAdES or ASiC-S."
signing.decline: Decline the request
signing.decline.effect: This closes the request for good. The provider will see your reason and may send a new one.
signing.decline.how: "The file holds your reason, so download it again if you change that. Sign it unchanged: your qualified signature, with a time-stamp, as CAdES or ASiC-S."
signing.sign: Sign the contract
signing.sign.effect: "The contract is made once the provider adds its signature. The NHS’s signature cannot be taken back: until then, the request can only be terminated."
signing.sign.how: It needs the qualified signature of the signer named above and the NHS’s stamp, each with a time-stamp, in one file or two, as CAdES or ASiC-S.
confirm.suspend: Suspend the contract?
confirm.suspend.effect: The contract is marked as suspended until the NHS resumes it. Its dates and provisions stay.
confirm.resume: Resume the contract?
confirm.resume.effect: The suspension is lifted at once.
confirm.prolong: Prolong the contract?
confirm.prolong.effect: The last day moves at once and without signatures, because the provider is merging into another. It cannot be moved back.
confirm.terminate: Terminate the contract?
confirm.terminate.effect: The contract and its programme provisions end at once. This cannot be undone. Give the reason and, if you wish, an explanation.
confirm.end_request: Terminate the request?
confirm.end_request.effect: The request ends without a contract, whoever has signed it. This cannot be undone. The provider will see your reason and may send a new one.
consequence.last_day: Its last day is now {{.}}.
consequence.ends_early: The contract ends today instead of on {{.}}.
consequence.provisions: "Programme provisions that will end: {{.}}."
consequence.amendments: "Open amendments that can then no longer be signed: {{.}}."

# Fields
hint.nhs_signer_base: As the contract will say it, for example «на підставі наказу № 12».
hint.nhs_contract_price: In hryvnias, for example 1,250,000.00
hint.misc: Optional. They become part of the contract’s text.
hint.status_reason: Up to 3,000 characters. The provider will see it.
hint.reason: The provider will see it.

# Refusals
refusal.not_staff: The console is for NHS staff. Providers work through their own systems.
refusal.nothing_ticked: Go back, and select the requests and their assignee.
