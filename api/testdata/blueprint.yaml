# The fields and types of eHealth's replies, as its API blueprint of March 2026 gives them, under its names for the structures.
# A field is name:type, and a string if it has no type. A ? marks an optional one, [] a list, and +Name another structure's fields.
Response__Meta: code?:number url? type? request_id?
Response__Pagination__V2: page_number?:number page_size?:number total_entries?:number total_pages?:number
contract_media_content: type url
Dictionary: name values?:object labels?:any[] is_active:boolean
Dictionary_v2: name description values:Dictionary_value[] labels?:any[] is_active:boolean
Dictionary_value: code description is_active:boolean child_values?:any[]
medical_programs_response: id name medical_program_settings:Medical_program_settings medical_program_settings_text? is_active?:boolean
  medication_dispense_allowed?:boolean medication_dispense_allowed_text? medication_request_allowed?:boolean medication_request_allowed_text? type?
  funding_source mr_blank_type inserted_at? inserted_by? updated_at? updated_by?
Medical_program_settings: care_plan_required:boolean employee_types_to_create_medication_request:string[] skip_mnn_in_treatment_period:boolean
  skip_employee_validation:boolean speciality_types_allowed?:string[] speciality_types_request_allowed?:string[]
  speciality_types_care_plan_activity_allowed?:string[] conditions_icd10_am_allowed?:string[] conditions_icpc2_allowed?:string[]
  providing_conditions_allowed?:string[] medication_request_max_period_day?:number skip_medication_request_employee_declaration_verify:boolean
  skip_medication_request_legal_entity_declaration_verify:boolean multi_medication_dispense_allowed:boolean skip_medication_dispense_sign:boolean
  medication_request_notification_disabled:boolean skip_contract_provision_verify:boolean medication_dispense_period_day?:number
  medical_program_change_on_dispense_allowed:boolean patient_categories_allowed?:string[] license_types_allowed?:string[]
  device_request_allowed_code_types?:any[] request_notification_disabled?:boolean skip_dispense_division_dls_verify?:boolean
Init_contract_request_response: id statute_url additional_document_url
Contract_request_list_capitation: id contract_type contractor_legal_entity_id contractor_owner_id contractor_base status status_reason? nhs_signer_id?
  nhs_legal_entity_id? nhs_signer_base? issue_city? nhs_contract_price?:number nhs_payment_method? contract_number? contract_id? parent_contract_id?
  start_date end_date id_form updated_at inserted_at
Contract_request_list_reimbursement: id contract_type contractor_legal_entity_id contractor_owner_id contractor_base status status_reason?
  nhs_signer_id? nhs_legal_entity_id? nhs_signer_base? issue_city? nhs_payment_method? contract_number? contract_id? parent_contract_id? start_date
  end_date medical_programs:string[] id_form updated_at inserted_at
Contract_request_Details_Capitation: id contract_type contractor_legal_entity:contract_legal_entity_details contractor_owner:Person_Minimal_Contract
  contractor_base contractor_payment_details:Payment_details contractor_rmsp_amount:number contractor_divisions:Contractor_divisions[]
  contractor_employee_divisions?:Employee_divisions_response[] external_contractor_flag?:boolean external_contractors?:External_contractors_response[]
  start_date end_date id_form nhs_signer?:Person_Minimal_Contract nhs_legal_entity?:contract_legal_entity_details nhs_signer_base?
  nhs_contract_price?:number nhs_payment_method? status status_reason? issue_city? contract_number? contract_id? parent_contract_id? printout_content?
  previous_request_id? assignee_id? updated_at inserted_at
contract_legal_entity_details: id name edrpou addresses:Address[]
Address: type country area region? settlement settlement_type settlement_id street_type? street? building? apartment? zip?
Person_Minimal_Contract: id party?:Person_Minimal_Contract.party
Person_Minimal_Contract.party: first_name last_name second_name?
Payment_details: bank_name MFO? payer_account
Contractor_divisions: id name addresses:Address[] phones:Phone[] email working_hours?:workinghours mountain_group?:boolean
Phone: type number
workinghours: mon?:any[] tue?:any[] wed?:any[] thu?:any[] fri?:any[] sat?:any[] sun?:any[]
Employee_divisions_response: employee?:Employee_divisions_response.employee staff_units:number declaration_limit:number division_id
Employee_divisions_response.employee: +Person_Minimal_Contract +DoctorNew_Short_Single
DoctorNew_Short_Single: speciality:Speciality
Speciality: speciality speciality_officio:boolean level qualification_type attestation_name attestation_date valid_to_date? certificate_number
External_contractors_response: legal_entity?:Legal_Entity_Short_Cabinet contract:External_contractors_response.contract
  divisions:External_contractors_response.divisions[]
Legal_Entity_Short_Cabinet: id name
External_contractors_response.contract: number issued_at expires_at
External_contractors_response.divisions: id name medical_service
Contract_request_Details_Reimbursement: id contract_type contractor_legal_entity:contract_legal_entity_details
  contractor_owner:Person_Minimal_Contract contractor_base contractor_payment_details:Payment_details start_date end_date id_form
  nhs_signer?:Person_Minimal_Contract nhs_legal_entity?:contract_legal_entity_details nhs_signer_base? nhs_contract_price?:number nhs_payment_method?
  status status_reason? issue_city? contract_number? contract_id? parent_contract_id? printout_content? previous_request_id? assignee_id?
  medical_programs:string[] updated_at inserted_at
Contracts_list_capitation: id contract_type contractor_legal_entity_id contractor_owner:Person_Minimal_Contract contractor_base status
  contractor_divisions:Contracts_list_capitation.contractor_divisions[] external_contractor_flag?:boolean nhs_signer_id? nhs_legal_entity_id?
  nhs_signer_base? issue_city? nhs_contract_price?:number contract_number? contract_request_id? start_date end_date is_suspended id_form
  parent_contract_id? assignee_id? updated_at inserted_at
Contracts_list_capitation.contractor_divisions: id name
Contracts_list_reimbursement: id contract_type contractor_legal_entity_id contractor_owner:Person_Minimal_Contract contractor_base status
  contractor_divisions:Contracts_list_reimbursement.contractor_divisions[] nhs_signer_id? nhs_legal_entity_id? nhs_signer_base? issue_city?
  nhs_contract_price?:number contract_number? contract_request_id? start_date end_date is_suspended id_form parent_contract_id? assignee_id?
  medical_programs:string[] updated_at inserted_at
Contracts_list_reimbursement.contractor_divisions: id name
Contract_Details_Capitation: id contract_type start_date end_date contractor_legal_entity:contract_legal_entity_details
  contractor_owner:Person_Minimal_Contract contractor_base contractor_payment_details:Payment_details contractor_rmsp_amount:number
  contractor_divisions:Contractor_divisions[] external_contractor_flag?:boolean external_contractors?:External_contractors_response[]
  contractor_employee_divisions:Employee_divisions_response[] nhs_signer_base? nhs_contract_price?:number nhs_payment_method? status reason?
  status_reason? nhs_signer?:Person_Minimal_Contract nhs_legal_entity?:contract_legal_entity_details issue_city? contract_number? contract_request_id
  is_suspended:boolean id_form parent_contract_id? updated_at inserted_at
Contract_Details_Reimbursement: id contract_type start_date end_date contractor_legal_entity:contract_legal_entity_details
  contractor_owner:Person_Minimal_Contract contractor_base contractor_payment_details:Payment_details contractor_divisions:Contractor_divisions[]
  nhs_signer_base? nhs_payment_method? status status_reason? nhs_signer?:Person_Minimal_Contract nhs_legal_entity?:contract_legal_entity_details
  issue_city? contract_number? contract_request_id is_suspended:boolean id_form parent_contract_id? medical_programs:string[] updated_at inserted_at
Contracts_CRUD_response: id +Contracts_CRUD_request medical_programs?:any[] is_active:boolean inserted_at inserted_by updated_at updated_by
Contracts_CRUD_request: start_date end_date status contractor_legal_entity_id contractor_owner_id contractor_base
  contractor_payment_details:Payment_details contractor_rmsp_amount?:number external_contractor_flag?:boolean
  external_contractors?:External_contractors_response[] nhs_signer_id nhs_signer_base? nhs_legal_entity_id nhs_payment_method? is_suspended:boolean
  issue_city? nhs_contract_price?:number contract_number? status_reason? parent_contract_id? id_form nhs_signed_date type reason?
  signed_content_location?
Contract_divisions_CRUD_response: id +Contract_divisions_CRUD_request is_active:boolean inserted_at inserted_by updated_at updated_by
Contract_divisions_CRUD_request: division_id contract_id
Contract_employees_CRUD_response: id +Contract_employees_CRUD_request is_active:boolean inserted_at inserted_by updated_at updated_by
Contract_employees_CRUD_request: staff_units:number declaration_limit:number employee_id division_id contract_id start_date end_date
Medical_program_provision_response: id contract_number? msp_legal_entity_id? medical_program_id division_id is_active:boolean deactivate_reason
  inserted_at inserted_by updated_at updated_by
