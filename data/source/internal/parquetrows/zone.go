package parquetrows

import (
	"cmp"
	"encoding/json"
	"strings"
	"time"
	_ "time/tzdata" // so that a date does not depend on the system's list of zones

	"github.com/xitongsys/parquet-go/parquet"

	"github.com/cohortfit/cohortfit/data"
	"github.com/cohortfit/cohortfit/internal/warning"
)

// Parquet stores a timestamp that has a zone as an instant in UTC, and drops the zone. Midnight
// on 1 January at +03:00 is then 21:00 on 31 December, so the zone decides even the year.

// A calendar writes the timestamps of one column as dates.
type calendar func(time.Time) string

// zonesOf returns the zones that the file's writer noted, by column. An empty one marks a time on the clock.
func zonesOf(meta *parquet.FileMetaData) map[string]string {
	values := keyValues(meta)
	zones := pandasZones(values["pandas"])
	for column, zone := range arrowZones(values[arrowKey]) {
		zones[column] = cmp.Or(zone, zones[column])
	}
	return zones
}

func pandasZones(metadata string) map[string]string {
	var frame struct {
		Columns []struct {
			Name     string
			Field    string `json:"field_name"`
			Metadata struct{ Timezone string }
		}
	}
	_ = json.Unmarshal([]byte(metadata), &frame) // a column without a zone is provided for
	zones := map[string]string{}
	for _, c := range frame.Columns {
		if c.Metadata.Timezone != "" {
			zones[cmp.Or(c.Field, c.Name)] = c.Metadata.Timezone
		}
	}
	return zones
}

// calendarOf returns the calendar for a field, should it hold timestamps.
func (t *table) calendarOf(field *parquet.SchemaElement, zones map[string]string) calendar {
	name, isNoted := zones[field.Name]
	if zone := location(name); zone != nil {
		return func(instant time.Time) string { return dateIn(zone, instant) }
	}
	logical := field.LogicalType
	isStoredAsClock := logical != nil && logical.IsSetTIMESTAMP() && !logical.TIMESTAMP.IsAdjustedToUTC
	if name == "" && (isNoted || isStoredAsClock) {
		return date
	}
	warned := false
	return func(instant time.Time) string {
		day, isSure := guessDate(instant)
		if !isSure && !warned {
			warned = true
			t.warn(zoneAssumed(t.at.File, field.Name, instant, day))
		}
		return day
	}
}

// location finds a zone such as "Europe/Istanbul", "+03:00" or "UTC+03:00". It gives nil for an
// unknown one, and also for UTC, which many writers note for any instant, wherever it was taken.
func location(name string) *time.Location {
	switch name {
	case "", "Local", "UTC", "Etc/UTC", "GMT", "+00:00":
		return nil
	}
	if t, err := time.Parse("-07:00", strings.TrimPrefix(name, "UTC")); err == nil {
		_, offset := t.Zone()
		return time.FixedZone(name, offset)
	}
	zone, _ := time.LoadLocation(name) // nil if unknown
	return zone
}

// dateIn returns the date in a zone. Before standard time, offsets had seconds, which
// pytz rounds away, so that its midnight may come up to a minute early.
func dateIn(zone *time.Location, instant time.Time) string {
	const secondsAMinute = 60
	local := instant.In(zone)
	if _, offset := local.Zone(); offset%secondsAMinute != 0 {
		local = local.Add(time.Minute)
	}
	return local.Format(time.DateOnly)
}

// guessDate returns the date of an instant whose zone is unknown. Tables of statistics mean days,
// so an instant that is midnight in some zone is taken for that midnight. From 10:00 to 12:00 UTC
// two zones qualify: the eastern wins, as New Zealand is there, except at noon itself.
func guessDate(instant time.Time) (day string, isSure bool) {
	const (
		furthestEast = 14 * time.Hour
		zoneStep     = 15 * time.Minute // today's offsets are all multiples of it
		fullDay      = 24 * time.Hour
	)
	clock := instant.Sub(instant.Truncate(fullDay))
	untilMidnight := fullDay - clock
	if untilMidnight <= furthestEast && untilMidnight%zoneStep == 0 && clock != fullDay/2 {
		instant = instant.Add(untilMidnight)
	}
	return date(instant), clock == 0
}

func zoneAssumed(file, column string, instant time.Time, day string) data.Warning {
	return warning.TimeZoneAssumed.Newf(
		"%s: column %q has times in UTC without their local zone, so %s was read as %s, "+
			"and others likewise: if that is the wrong day, write the column as dates or years",
		file, column, instant.UTC().Format(time.RFC3339), day)
}
