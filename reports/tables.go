package reports

import (
	"github.com/cohortfit/cohortfit/fit"
	"github.com/cohortfit/cohortfit/internal/document"
	"github.com/cohortfit/cohortfit/objectives"
)

var metricNames = []string{"n", "MSE", "MAD", "RMSE", "MAPE %", "R²"}

func metricCells(m objectives.Metrics) []document.Cell {
	return []document.Cell{
		document.Count(m.N), document.Number(m.MSE), document.Number(m.MAD), document.Number(m.RMSE),
		document.Optional(m.MAPE), document.Optional(m.R2),
	}
}

func errorTable(r *fit.Result) *document.Table {
	t := &document.Table{ID: "errors", Header: append([]string{"Target"}, metricNames...)}
	for _, score := range r.Targets {
		t.Add(append([]document.Cell{document.Text(score.Series)}, metricCells(score.Metrics)...)...)
	}
	return t
}

func freeParameters(r *fit.Result) *document.Table {
	t := &document.Table{ID: "parameters", Header: []string{"Parameter", "Fitted", "Lower", "Upper", ""}}
	for _, p := range r.Parameters.Free() {
		t.Add(document.Text(p.Name), document.Number(p.Value), document.Number(p.Lower), document.Number(p.Upper), document.Text(boundNote(p)))
	}
	return t
}

func boundNote(p objectives.Parameter) string {
	switch {
	case !p.AtBound():
		return ""
	case p.Position() < 0.5:
		return "at lower bound"
	}
	return "at upper bound"
}

func texts(values ...string) []document.Cell {
	cells := make([]document.Cell, len(values))
	for i, s := range values {
		cells[i] = document.Text(s)
	}
	return cells
}

func numbers(values ...float64) []document.Cell {
	cells := make([]document.Cell, len(values))
	for i, v := range values {
		cells[i] = document.Number(v)
	}
	return cells
}
