#!/usr/bin/env bash
# Takes one capitation request to a signed contract, and pauses for each signature.
#
#   PUBLIC_URL=… CLINIC_TOKEN=… NHS_TOKEN=… first-contract.sh CONTRACT_JSON STATUTE OTHER_DOCUMENT
#
# Unless the application has start_date and end_date, the contract is for next year.
set -euo pipefail
: "${PUBLIC_URL:?}" "${CLINIC_TOKEN:?}" "${NHS_TOKEN:?}"
contract=${1:?name contract.json} statute=${2:?name the statute} other=${3:?name the additional document}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
reply=$work/reply.json

# send CURL_ARGUMENTS… keeps the reply, and stops at a refusal.
send() {
	: >"$reply"
	curl -sS --fail-with-body -o "$reply" "$@" || { cat "$reply" >&2; exit 1; }
}

# call TOKEN METHOD PATH [BODY_FILE]
call() {
	# The token is not an argument of curl's, which other users could read.
	send -X "$2" "${PUBLIC_URL%/}/api$3" -H @<(echo "Authorization: Bearer $1") ${DOHOVIR_API_KEY:+-H "api-key: $DOHOVIR_API_KEY"} \
		-H "Content-Type: application/json" --data-binary "@${4:-/dev/null}"
}

# sign WHO FILE waits for FILE.p7s, and makes a body of it.
sign() {
	until [[ -s $2.p7s ]]; do
		echo "Have $1 sign $2, with the data attached and a time-stamp, as $2.p7s. Then press Enter."
		read -r
	done
	openssl base64 -A <"$2.p7s" | jq -R '{signed_content: ., signed_content_encoding: "base64"}' >"$work/signed"
}

md5() { openssl md5 -r "$1" | cut -c 1-32; }

call "$CLINIC_TOKEN" POST /contract_requests/capitation
read -r id statute_link other_link < <(jq -r '.data | "\(.id) \(.statute_url) \(.additional_document_url)"' "$reply")
request=/contract_requests/capitation/$id
send -T "$statute" "$statute_link"
send -T "$other" "$other_link"

jq --arg year $(($(date +%Y) + 1)) --arg statute "$(md5 "$statute")" --arg other "$(md5 "$other")" \
	'{start_date: "\($year)-01-01", end_date: "\($year)-12-31", statute_md5: $statute, additional_document_md5: $other} + .application' \
	"$contract" >"$work/application.json"
sign "the clinic's owner" "$work/application.json"
call "$CLINIC_TOKEN" POST "$request" "$work/signed"

call "$NHS_TOKEN" PATCH "$request/actions/assign" <(jq '{employee_id: .terms.nhs_signer_id}' "$contract")
call "$NHS_TOKEN" PATCH "$request" <(jq .terms "$contract")
jq '.data | {id, contractor_legal_entity: (.contractor_legal_entity | {id, name, edrpou}), next_status: "APPROVED", text: "Погоджено"}' \
	"$reply" >"$work/approval.json"
sign "the NHS's signer" "$work/approval.json"
call "$NHS_TOKEN" PATCH "$request/actions/approve" "$work/signed"

call "$CLINIC_TOKEN" PATCH "$request/actions/approve_msp"
call "$NHS_TOKEN" GET "$request"
jq .data "$reply" >"$work/contract.json"
sign "the NHS's signer" "$work/contract.json"
sign "the NHS's stamp" "$work/contract.json.p7s"
call "$NHS_TOKEN" PATCH "$request/actions/sign_nhs" "$work/signed"
sign "the clinic's owner" "$work/contract.json.p7s.p7s"
call "$CLINIC_TOKEN" PATCH "$request/actions/sign_msp" "$work/signed"
jq -r '.data | "Contract \(.contract_number) is \(.status)."' "$reply"
