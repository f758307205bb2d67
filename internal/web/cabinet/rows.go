package cabinet

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// rowSet is a part of the form that repeats. Each column is one field, sent once for each row.
type rowSet struct {
	name    string
	columns []string
}

var (
	doctorRows = rowSet{"doctor", []string{"employee_id", "division_id", "staff_units", "declaration_limit"}}
	// An external contractor has a row for each service in each division. Known is the entity that its code stood for.
	externalRows = rowSet{"external", []string{"edrpou", "number", "issued_at", "expires_at", "division_id", "medical_service", "known"}}
)

// typedRow is one row as it was sent.
type typedRow struct {
	set   rowSet
	index int
	cells map[string]string
}

func (s rowSet) field(column string) string { return s.name + "." + column }

func (s rowSet) add(values url.Values, cells ...string) {
	for i, column := range s.columns {
		values.Add(s.field(column), cells[i])
	}
}

func (s rowSet) rows(values url.Values) (rows []typedRow) {
	for i := range values[s.field(s.columns[0])] {
		row := typedRow{s, i, map[string]string{}}
		for _, column := range s.columns {
			if sent := values[s.field(column)]; i < len(sent) {
				row.cells[column] = strings.TrimSpace(sent[i])
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// id is that of a cell's control, under which its fault is kept.
func (r typedRow) id(column string) string {
	return fmt.Sprintf("%s-%d-%s", r.set.name, r.index, column)
}

// isBlank holds if nothing is typed, apart from that column.
func (r typedRow) isBlank(apartFrom string) bool {
	return !slices.ContainsFunc(r.set.columns, func(column string) bool { return column != apartFrom && r.cells[column] != "" })
}
