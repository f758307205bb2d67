action.amend: Amend
signing.amend: Amend the contract
signing.amend.effect: The provider will be asked to accept the new terms, and then both sides sign. Until then the contract stays as it is.
signing.amend.replaces: "This will terminate an open request:"
signing.amend.request: made {{.}}
signing.amend.terms: Change the terms
signing.amend.how: "The file holds these terms, so download it again if you change them. Sign it unchanged: your qualified signature, with a time-stamp, as CAdES or ASiC-S."
signing.amend.send: Send to the provider
done.amend: The amendment is sent to the provider.
refusal.same_terms: These are the contract’s present terms. Change at least one.
refusal.other_amendment: The signed file has another value. Download the file again and sign it.
