package console

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"
)

func TestCSVCellsCannotBeginAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "\t@SUM(A1)": "'\t@SUM(A1)", "-2": "'-2", "Аптека;+1": "Аптека;'+1", "0000-AEHK-MPTX": "0000-AEHK-MPTX",
	} {
		assert.Equal(t, want, defuse(text))
	}
}

func TestAFullWorksheetGoesOnInAnother(t *testing.T) {
	var file bytes.Buffer
	written, err := openXLSX(&file, []any{"a", "b", "c"})
	require.NoError(t, err)
	defer written.release()
	written.(*xlsxSheet).filled = excelize.TotalRows - 1
	require.NoError(t, written.add([]any{"last that fits"}))
	require.NoError(t, written.add([]any{"next"}))
	require.NoError(t, written.finish())

	book, err := excelize.OpenReader(&file)
	require.NoError(t, err)
	defer book.Close()
	rows, err := book.GetRows("Sheet2")
	require.NoError(t, err)
	assert.Equal(t, [][]string{{"a", "b", "c"}, {"next"}}, rows)
}
