package slurm

import (
	_ "embed"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/cohortfit/cohortfit/internal/render/display"
)

// maxRequeues bounds the restarts of a task, which might otherwise go on for ever without progress.
const maxRequeues = 20

//go:embed scripts.tmpl
var scriptsText string

var scripts = template.Must(template.New("").Funcs(template.FuncMap{
	"shell":     display.POSIXShell,
	"directive": directive,
}).Parse(scriptsText))

// A job is what one call of sbatch submits.
type job struct {
	name    string   // of its template and its file
	options []string // for sbatch
	command []string // what the script runs
}

// array is the job array, with a task for each shard. Its script adds --shard to the command.
func (b Batch) array() job {
	return job{
		name: "array.sh",
		options: slices.Concat(
			[]string{"--job-name=cohortfit"},
			b.Options.arguments(),
			[]string{
				fmt.Sprintf("--array=0-%d", b.Shards-1),
				fmt.Sprintf("--signal=B:USR1@%.0f", b.Options.warning().Seconds()), // B: to the shell alone
			},
			b.logging("shard-%A_%a.log"),
		),
		command: append([]string{b.program()}, b.Words...),
	}
}

// merge is the job that writes the batch's summary.
func (b Batch) merge() job {
	return job{
		name: "merge.sh",
		options: slices.Concat(
			[]string{"--job-name=cohortfit-merge"},
			b.Options.forMerge().arguments(),
			b.logging("merge-%j.log"),
		),
		command: []string{b.program(), "report", b.Dir},
	}
}

// logging returns the options that keep one log over all of a job's restarts.
func (b Batch) logging(pattern string) []string {
	folder := strings.ReplaceAll(b.Folder(), "%", "%%") // Slurm would expand a lone %
	path := filepath.Join(folder, pattern)
	return []string{"--requeue", "--open-mode=append", "--output=" + path}
}

func (b Batch) script(j job) (string, error) {
	if err := b.check(); err != nil {
		return "", err
	}
	var text strings.Builder
	err := scripts.ExecuteTemplate(&text, j.name, map[string]any{
		"Options":     j.options,
		"Command":     display.POSIXShell(j.command...),
		"WorkDir":     b.WorkDir,
		"Cache":       b.Cache,
		"Shards":      b.Shards,
		"MaxRequeues": maxRequeues,
	})
	return text.String(), err
}

// directive quotes an option for an #SBATCH line. Unlike a shell, sbatch
// expands nothing there, and takes a backslash as an escape within any quotes.
func directive(option string) string {
	name, value, _ := strings.Cut(option, "=")
	if !strings.ContainsAny(value, " \"'\\#") {
		return option
	}
	return name + `="` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
}
