package chrono

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/symnfh/symnfh/internal/decimal"
)

func column(cells []string) (*Column, error) {
	c := &Column{}
	for _, cell := range cells {
		if err := c.Add(cell); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func compare(r Reading, i, j int) int { return r.At(i).Compare(r.At(j)) }

// layouts are those of time.Format, with the programs that write them.
var layouts = map[string]string{
	"ISO 8601":      time.RFC3339,
	"pandas":        "2006-01-02 15:04:05.000000-07:00",
	"PostgreSQL":    "2006-01-02 15:04:05.999-07",
	"Jira":          "02/Jan/06 3:04:05 PM",
	"Oracle":        "02-Jan-06 03.04.05.000000000 PM -07:00",
	"Oracle, named": "02.01.2006 15:04:05,000000 EUROPE/BERLIN",
	"Db2":           "2006-01-02-15.04.05.000000",
	"Kibana":        "Jan 2, 2006 @ 15:04:05.000",
	"Apache":        "[02/Jan/2006:15:04:05 -0700]",
	"Apache errors": "[Mon Jan 02 15:04:05.000000 2006]",
	"nginx":         "2006/01/02 15:04:05",
	"log4j":         "2006-01-02 15:04:05,000",
	"date":          "Mon Jan _2 15:04:05 CET 2006",
	"date, en_US":   "Mon 02 Jan 2006 03:04:05 PM CET",
	"mail":          time.RFC1123Z,
	"git":           "Mon Jan 2 15:04:05 2006 -0700",
	"cookies":       "Monday, 02-Jan-06 15:04:05 GMT",
	"browser":       "1/2/2006, 3:04:05\u202fPM",
	"JavaScript":    "Mon Jan 02 2006 15:04:05 GMT-0700 (Central European Standard Time)",
	"macOS":         "Monday, January 2, 2006 at 3:04:05pm",
	"Java":          "2006-01-02T15:04:05-07:00[Europe/Paris]",
	"Go":            "2006-01-02 15:04:05.999999999 -0700 CET m=+0.9",
	"SQL Server":    "Jan _2 2006 3:04:05:000PM",
	"SAS":           "02Jan2006:15:04:05",
	"Disco":         "02-01-2006:15.04.05",
	"compact":       "20060102T150405Z0700",
	"file names":    "2006-01-02_15-04-05",
	"clock first":   "15:04:05 02-01-2006",
	"Chinese":       "2006年1月2日 15时04分05秒",
	"Korean":        "2006. 1. 2. 15:04:05",
}

func TestLayoutsKeepTheOrderOfTime(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	times := []time.Time{time.Date(2023, 12, 29, 0, 0, 0, 0, time.UTC)}
	for range 300 {
		longest := []int64{2, 100, 4000, 50_000, 3_000_000}[random.IntN(5)]
		times = append(times, times[len(times)-1].Add(time.Duration(1+random.Int64N(longest))*time.Second))
	}
	for name, layout := range layouts {
		var cells []string
		for _, moment := range times {
			if strings.Contains(layout, "07") {
				moment = moment.In(time.FixedZone("", (random.IntN(23)-11)*hour))
			}
			cells = append(cells, moment.Format(layout))
		}
		mustAscend(t, name, cells)
	}
}

func mustAscend(t *testing.T, name string, cells []string) {
	t.Helper()
	c, err := column(cells)
	if err != nil {
		t.Errorf("%s: %v", name, err)
		return
	}
	for _, r := range c.Readings() {
		for i := 1; i < len(cells); i++ {
			if compare(r, i-1, i) >= 0 {
				t.Errorf("%s: as %s, %s is not before %s", name, r.Name, cells[i-1], cells[i])
				break
			}
		}
	}
}

var ascending = []string{
	"-1.5 | −1 | .5 | 0.75 | 9 | 1e1 | 1.5E+3",
	"1700000000.000000001 | 1700000000.000000002",
	"1.740819600000000001e+18 | 1.740819600000000002e+18 | 1e30",
	"0001-01-01T00:00:00Z | 1969-12-31T23:59:59.5Z | 1970-01-01T00:00:00.000000000000000001Z",
	"45670,375 | 45670,5",
	"1,375 | 1,5 | 2",
	"999.5 | 1,375 | 1,234,567.25",
	"999,5 | 1.375 | 1.234.567,25",
	"999 | 1 000 | 12,34,567",
	"0:59 | 9:00 | 10:00:00.5 | 25:10:00",
	"12:30 AM | 9:00a.m. | 12:00 PM | 1 PM | 3:00 p. m.",
	"09.30.45 | 10.01.02",
	"13/01/2025 9h05 | 13/01/2025 10h",
	"2024-12 | 2025-01",
	"Dec 2024 | Jan 2025",
	"Jan 13 09:00:00 | Feb  1 08:00:00",
	"01-13 09:00:00.123 | 02-01 08:00:00.000",
	"January 1st 2025, 09:00:00.000 | January 22nd 2025, 08:00:00.000",
	"13-JAN-25 09.00.00 AM | 13-JAN-25 01.00.00 PM | 01-FEB-25",
	"Mo., 3. März 2025 um 09:00 Uhr | Di., 2. Dez. 2025 um 08:00 Uhr",
	"mar. 14 janv. 2025 à 09:00 | 1er août 2025 à 08:00",
	"13 de enero de 2025 | 1 de abril de 2025",
	"2025/1/13 上午9:00:00 | 2025/1/13 下午1:00:00",
	"2025-10-26 02:30:00 CEST | 2025-10-26 02:10:00 CET",
	"2025-10-26 01:30 BST | 2025-10-26 01:10 GMT | 2025-10-26T01:20Z",
	"2025-01-13 10:00 +05:30 | 2025-01-13 10:00 UTC+5 | 2025-01-13 10:00 -1",
	"2025-01-13 09:00 America/Port-au-Prince | 2025-01-13 10:00 America/Port-au-Prince",
	"20250113 0900 | 20250113_090001 | 2025-01-13T10 | 2025-01-13 24:00:00",
	"2025-01-13 10:00:00 +0300 +03 | 2025-01-13 09:00:00 -0300 -03",
	"1/13/25 9:00 AMZ | 1/13/25 1:00 PMZ",
	"31.12.99 | 01.01.00",
}

func TestAscending(t *testing.T) {
	for _, cells := range ascending {
		mustAscend(t, cells, strings.Split(cells, " | "))
	}
}

func TestRivalReadings(t *testing.T) {
	for cells, want := range map[string]string{
		"01/02/2025 | 02/01/2025":           "dates with the month first",
		"25/01/01 | 24/12/31":               "dates with a short year first",
		"2 | 1,500":                         "numbers with a decimal comma",
		"Dec 31 23:59:00 | Jan  1 00:01:00": "dates that run into a new year",
	} {
		c, err := column(strings.Split(cells, " | "))
		if err != nil {
			t.Fatal(err)
		}
		if r := c.Readings(); len(r) != 2 || r[1].Name != want || compare(r[0], 0, 1) == compare(r[1], 0, 1) {
			t.Errorf("%s: %v", cells, r)
		}
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for cells, want := range map[string]string{
		"soon":                                 "no number or timestamp",
		"NaN":                                  "no number or timestamp",
		"step 3":                               "no number or timestamp",
		"2025-02-30":                           "the calendar has no such date",
		"2025-01-13 25:00":                     "the clock has no such time",
		"13:00 AM":                             "the clock has no such time",
		"2025-01-13 09:00+25:00":               "no zone has this offset",
		"13 stycznia 2025":                     `"stycznia" is no month`,
		"Sty 13 2025 10:00":                    `"Sty" is no month`,
		"Jan-25":                               "can be a day or a year",
		"12:34.5":                              "only minutes and seconds",
		"7 | 2025-01-13":                       "it is a date, and each value before it is a number",
		"13/01/2025 | 01/13/2025":              "it has the month first, and the dates before it have the day first",
		"2025-01-13 09:00 | 2025-01-13 09:00Z": "some values have a zone and some have none",
		"2025-01-13 09:00 IST | 2025-01-13 09:00 CST": "its zone is CST, and that of the values before it is IST",
	} {
		if _, err := column(strings.Split(cells, " | ")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", cells, err, want)
		}
	}
}

// FuzzColumn checks that a cell which is read is read alike again.
func FuzzColumn(f *testing.F) {
	for _, cells := range ascending {
		f.Add(cells)
	}
	for _, layout := range layouts {
		f.Add(layout)
	}
	f.Fuzz(func(t *testing.T, written string) {
		cells := strings.Split(written, " | ")
		c, err := column(slices.Concat(cells, cells))
		if err != nil {
			return
		}
		readings := c.Readings()
		if len(readings) == 0 || compare(readings[0], 0, len(cells)) != 0 {
			t.Fatalf("readings: %v", readings)
		}
	})
}

func TestNextRefusesWhatIsStillOpen(t *testing.T) {
	for cells, want := range map[string]string{
		"12,5 | 1,500 | 1.500":              "12.5 1.5 1500",
		"1.500 | 2.5 | 1,500":               "1.5 2.5 1500",
		"13/01/1970 | 02/01/1970":           "1036800 86400",
		"1,500":                             "can be numbers with a decimal point or",
		"1.500 | 12,5":                      "a point before it was taken for a decimal one",
		"01/02/2025":                        "the day first or dates with the month first",
		"Dec 31 23:59:00 | Jan  1 00:01:00": "it may be in a new year",
	} {
		var c Column
		var got []string
		for cell := range strings.SplitSeq(cells, " | ") {
			if value, err := c.Next(cell); err != nil {
				got = append(got, err.Error())
			} else {
				got = append(got, value.String())
			}
		}
		if !strings.Contains(strings.Join(got, " "), want) {
			t.Errorf("%s gives %q, want %q", cells, got, want)
		}
	}
}

// checkScan requires of a cell that Scan takes that it is written back as it was,
// and that the general parser gives it the same value.
func checkScan(t *testing.T, written string) (scanned bool) {
	units, layout, ok := Scan(written)
	if !ok {
		return false
	}
	c, err := column([]string{written})
	if err != nil || layout.Format(units) != written || c.Readings()[0].At(0) != decimal.Scaled(units, int(layout.Places)) {
		t.Fatalf("%q is scanned as %d and written as %q; the parser says %v", written, units, layout.Format(units), err)
	}
	return true
}

func TestScanAgreesWithTheParser(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	usual := []string{time.RFC3339, time.RFC3339Nano, time.DateOnly, time.DateTime, layouts["pandas"], layouts["log4j"], "2006-01-02T15:04:05.000-0700"}
	for range 3000 {
		moment := time.Unix(random.Int64N(1<<33)-1<<32, random.Int64N(1e9)).In(time.FixedZone("", (random.IntN(47)-23)*hour/2))
		number := decimal.Scaled(random.Int64()>>random.IntN(64)/2-1000, random.IntN(8)).String()
		for _, written := range []string{moment.Format(usual[random.IntN(len(usual))]), number} {
			if !checkScan(t, written) {
				t.Fatalf("%q is not scanned", written)
			}
			damaged := []byte(written)
			damaged[random.IntN(len(damaged))] = "0369-+.:, Z"[random.IntN(11)]
			checkScan(t, string(damaged))
		}
	}
}

func FuzzScan(f *testing.F) {
	for _, seed := range []string{"-0.50", "-0", "007", "9999-12-31T23:59:59.999999999-18:00", "2024-02-29", "9223372036854775807"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, written string) { checkScan(t, written) })
}
