package store

import (
	"fmt"
	"slices"
	"strings"
)

// An importTable says how one table takes imported records. In its SQL, s is the staged record and old the stored one.
type importTable struct {
	name string
	// key is "id" unless it is set.
	key     string
	columns []importColumn
	// authored tables record who changed a row and when.
	authored bool
	// stagedAlso and changedAlso select, from the table and from s, what is carried beside the columns.
	stagedAlso, changedAlso string
	// differsAlso is a change to a stored record that its columns do not show.
	differsAlso string
	references  []importReference
}

// An importColumn has SQL for the value that it will hold.
type importColumn struct{ name, value string }

// An importReference is a field whose ids, selected from the changed record c, must be in another table.
type importReference struct{ field, ids, target string }

func required(name string) importColumn { return importColumn{name, "s." + name} }

// state is a column that null does not reset, since that could end or revive something unasked.
func state(name, initial string) importColumn {
	return importColumn{name, fmt.Sprintf("coalesce(s.%[1]s, old.%[1]s, %[2]s)", name, initial)}
}

// optional is a column that keeps its value when left out, and is blank when cleared.
func optional(name, blank string) importColumn {
	return importColumn{name, fmt.Sprintf("CASE WHEN '%s' = ANY(s.cleared) THEN %s ELSE %s END", name, blank, state(name, blank).value)}
}

// replaced is a column that is blank when left out, whatever it held.
func replaced(name, blank string) importColumn {
	return importColumn{name, fmt.Sprintf("coalesce(s.%s, %s)", name, blank)}
}

func refers(field, target string) importReference {
	return importReference{field, "c." + field, target}
}

// registryTables are in an order in which each refers only to earlier ones.
var registryTables = []importTable{
	{name: "legal_entities", columns: []importColumn{
		required("name"), required("edrpou"), required("type"), state("status", "'ACTIVE'"), state("is_active", "true"),
		state("nhs_verified", "false"), state("is_blocked", "false"), optional("addresses", "NULL"), optional("email", "''"),
	}},
	{name: "legal_entity_merges", columns: []importColumn{
		required("merged_from_id"), required("merged_to_id"), state("is_active", "true"),
	}, references: []importReference{refers("merged_from_id", "legal_entities"), refers("merged_to_id", "legal_entities")}},
	{name: "divisions", columns: []importColumn{
		required("legal_entity_id"), required("name"), optional("type", "''"), state("status", "'ACTIVE'"),
		state("dls_verified", "false"), state("mountain_group", "false"), optional("email", "''"),
		optional("addresses", "NULL"), optional("phones", "NULL"), optional("working_hours", "NULL"),
	}, references: []importReference{refers("legal_entity_id", "legal_entities")}},
	{name: "parties", columns: []importColumn{
		required("tax_id"), required("last_name"), required("first_name"), optional("second_name", "''"), optional("email", "''"),
	}},
	{name: "employees", columns: []importColumn{
		required("party_id"), required("legal_entity_id"), required("employee_type"), state("status", "'APPROVED'"),
		state("is_active", "true"), optional("position", "''"), optional("speciality", "NULL"), optional("email", "''"),
	}, references: []importReference{refers("party_id", "parties"), refers("legal_entity_id", "legal_entities")}},
	{name: "users", columns: []importColumn{
		required("party_id"), state("is_active", "true"), optional("roles", "NULL"), optional("email", "''"),
	}, references: []importReference{refers("party_id", "parties")}},
	{name: "medical_programs", columns: []importColumn{
		required("name"), state("type", "'MEDICATION'"), state("funding_source", "'NHS'"), state("is_active", "true"),
		optional("mr_blank_type", "''"), optional("request_allowed", "NULL"),
		optional("medical_program_settings", "NULL"), optional("medical_program_settings_text", "''"),
		optional("medication_request_allowed", "NULL"), optional("medication_request_allowed_text", "''"),
		optional("medication_dispense_allowed", "NULL"), optional("medication_dispense_allowed_text", "''"),
	}},
	{name: "dictionaries", key: "name", columns: []importColumn{
		required("entries"), replaced("retired", "'[]'"), replaced("tree", "NULL"),
		replaced("description", "''"), replaced("labels", "'[]'"), replaced("is_active", "true"),
	}},
	{name: "parameters", key: "name", columns: []importColumn{required("items")}},
}

var importTables = slices.Concat(registryTables, []importTable{contractsTable, provisionsTable})

func importTableNamed(name string) importTable {
	return importTables[slices.IndexFunc(importTables, func(table importTable) bool { return table.name == name })]
}

func (t importTable) keyColumn() string {
	if t.key == "" {
		return "id"
	}
	return t.key
}

// list joins one piece of SQL for each column, in which %[1]s is its name and %[2]s its value.
func (t importTable) list(format string) string {
	pieces := make([]string, len(t.columns))
	for i, column := range t.columns {
		pieces[i] = fmt.Sprintf(format, column.name, column.value)
	}
	return strings.Join(pieces, ", ")
}

// sql fills in a statement's {table}, {key} and lists of columns.
func (t importTable) sql(statement string) string {
	return strings.NewReplacer(
		"{table}", t.name, "{key}", t.keyColumn(),
		"{columns}", t.list("%[1]s"), "{old.columns}", t.list("old.%[1]s"), "{c.columns}", t.list("c.%[1]s"),
		"{values}", t.list("%[2]s"), "{values AS columns}", t.list("%[2]s AS %[1]s"),
	).Replace(statement)
}

func (t importTable) createStaged() string {
	return t.sql(`CREATE TEMP TABLE staged_{table} ON COMMIT DROP AS
		SELECT 0 AS ordinal, NULL::text[] AS cleared, {key}, {columns}` + t.stagedAlso + ` FROM {table} WITH NO DATA`)
}
