package registry

import (
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/dohovir/dohovir/models"
)

// demands are what the format asks of a record beyond the types of its fields.
type demands struct {
	required []string
	// cleaners replace the one that a field's type would choose.
	cleaners map[string]cleaner
}

var demandsOf = map[reflect.Type]demands{
	reflect.TypeFor[models.LegalEntity](): {
		required: []string{"id", "name", "edrpou", "type"},
		cleaners: map[string]cleaner{
			"edrpou": cleanShortText, "type": cleanCode, "email": cleanEmail,
			"status": oneOf(models.EntityActive, models.EntitySuspended, models.EntityClosed, models.EntityReorganized),
		},
	},
	reflect.TypeFor[models.LegalEntityMerge](): {required: []string{"id", "merged_from_id", "merged_to_id"}},
	reflect.TypeFor[models.Division](): {
		required: []string{"id", "legal_entity_id", "name"},
		cleaners: map[string]cleaner{"type": cleanCode, "status": oneOf(models.DivisionActive, "INACTIVE")},
	},
	reflect.TypeFor[models.Party](): {
		required: []string{"id", "tax_id", "last_name", "first_name"},
		cleaners: map[string]cleaner{"email": cleanEmail},
	},
	reflect.TypeFor[models.Employee](): {
		required: []string{"id", "party_id", "legal_entity_id", "employee_type"},
		cleaners: map[string]cleaner{
			"employee_type": cleanCode, "email": cleanEmail, "status": oneOf("NEW", models.EmployeeApproved, "DISMISSED", "REORGANIZED"),
		},
	},
	reflect.TypeFor[models.User](): {required: []string{"id", "party_id"}, cleaners: map[string]cleaner{"email": cleanEmail}},
	reflect.TypeFor[models.Role](): {required: []string{"client_id", "name"}},
	reflect.TypeFor[models.MedicalProgram](): {
		required: []string{"id", "name"},
		cleaners: map[string]cleaner{"type": cleanCode, "funding_source": cleanCode},
	},
	reflect.TypeFor[listedDictionary](): {required: []string{"name", "values"}, cleaners: map[string]cleaner{"name": cleanShortText}},
	reflect.TypeFor[Contract](): {
		required: []string{
			"id", "type", "status", "id_form", "contract_number", "start_date", "end_date",
			"contractor_legal_entity_id", "contractor_owner_id", "nhs_legal_entity_id", "nhs_signer_id",
		},
		cleaners: map[string]cleaner{
			"type":    oneOf(models.Capitation, models.Reimbursement, models.GBCBP),
			"status":  oneOf(models.ContractVerified, models.ContractTerminated),
			"id_form": cleanCode, "contract_number": cleanShortText, "nhs_payment_method": cleanCode,
		},
	},
	reflect.TypeFor[models.DoctorRow]():          {required: []string{"employee_id", "division_id", "staff_units", "declaration_limit"}},
	reflect.TypeFor[models.ExternalContractor](): {required: []string{"legal_entity_id"}},
	reflect.TypeFor[models.ExternalDivision]():   {required: []string{"id"}},
	reflect.TypeFor[models.Provision](): {
		required: []string{"id", "division_id", "medical_program_id"},
		cleaners: map[string]cleaner{"contract_number": cleanShortText, "deactivate_reason": cleanCode},
	},
}

var cleanerOf = map[reflect.Type]cleaner{
	reflect.TypeFor[uuid.UUID]():      cleanID,
	reflect.TypeFor[models.Date]():    cleanDate,
	reflect.TypeFor[time.Time]():      cleanTime,
	reflect.TypeFor[models.Decimal](): cleanNumber,
	reflect.TypeFor[bool]():           cleanFlag,
}

// A form is what one JSON value must look like. It is a record if fields is set.
// Otherwise it may be a single value, a list or a map, as clean, items and entries allow.
type form struct {
	clean   cleaner
	items   *form
	entries *form
	fields  map[string]field
	// required lists fields in the order in which their absence is reported.
	required []field
	// sparse lets a list have empty items, which are dropped.
	sparse bool
}

type field struct {
	*form
	name string
	// bit is the field's place in the set of those that a record has given.
	bit uint64
}

var documentForm = formOf(reflect.TypeFor[Document]())

// formOf derives the format from the models, so that the two cannot drift apart.
func formOf(goType reflect.Type) *form {
	if clean, ok := cleanerOf[goType]; ok {
		return &form{clean: clean}
	}
	switch goType {
	case reflect.TypeFor[listedValues]():
		return listedValuesForm()
	case reflect.TypeFor[models.Fields]():
		return &form{entries: anyForm()}
	}
	switch goType.Kind() {
	case reflect.Pointer:
		return formOf(goType.Elem())
	case reflect.Slice:
		return &form{items: formOf(goType.Elem())}
	case reflect.Map:
		return &form{entries: formOf(goType.Elem())}
	case reflect.Struct:
		return recordForm(goType)
	case reflect.String:
		return &form{clean: cleanText}
	default:
		panic("the import format has no form for " + goType.String())
	}
}

// anyForm is for what we keep for clients and do not read.
func anyForm() *form {
	anything := &form{clean: cleanAny, sparse: true}
	anything.items, anything.entries = anything, anything
	return anything
}

func recordForm(goType reflect.Type) *form {
	record, demanded := &form{fields: map[string]field{}}, demandsOf[goType]
	for _, goField := range reflect.VisibleFields(goType) {
		name, _, _ := strings.Cut(goField.Tag.Get("json"), ",")
		if name == "" || name == "-" {
			continue
		}
		next := field{form: formOf(goField.Type), name: name, bit: 1 << len(record.fields)}
		if clean, ok := demanded.cleaners[name]; ok {
			next.clean = clean
		}
		// Names match in any letter case, since clients write both MFO and mfo.
		record.fields[strings.ToLower(name)] = next
		if slices.Contains(demanded.required, name) {
			record.required = append(record.required, next)
		}
	}
	return record
}
