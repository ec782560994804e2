package chrono

// Most logs write numbers plainly and times as ISO 8601 does. Such a cell is an
// integer and a layout, from which its text can be written again to the byte. Scan
// reads one in a few nanoseconds, where the general parser takes hundreds.

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
	"time"
)

// Layout is how a cell is spelled, apart from its value. Equal layouts are ==.
type Layout struct {
	// Places is the number of digits after the decimal mark.
	Places uint8
	// separator stands between the date and the clock. It is 0 for a number.
	separator, mark byte
	// zone has the bytes that are written, the first lowest. With an array, or a fifth
	// field, the compiler would keep a Layout in memory, and Scan would take twice as long.
	zone uint64
}

// noClock is the separator of a date that stands alone.
const noClock = '-'

// IsDate reports whether the layout is that of a date, and not of a number.
func (l Layout) IsDate() bool { return l.separator != 0 }

// Scan reads a cell as units of 10^-Places, which for a date are of the seconds
// since 1970. It is ok only if Format gives the same text again.
func Scan(s string) (units int64, layout Layout, ok bool) {
	if len(s) >= len(time.DateOnly) && s[4] == '-' {
		return scanDate(s)
	}
	return scanNumber(s)
}

func scanNumber(s string) (units int64, layout Layout, ok bool) {
	digits, negative := strings.CutPrefix(s, "-")
	if digits == "" || digits[0] == '.' || digits[0] == '0' && len(digits) > 1 && digits[1] != '.' {
		return 0, layout, false
	}
	for i := range len(digits) {
		switch digit := digits[i] - '0'; {
		case digit <= 9 && units < math.MaxInt64/10:
			units = 10*units + int64(digit)
		case digits[i] == '.' && layout.Places == 0 && i < len(digits)-1 && len(digits)-1-i <= fractionPlaces:
			layout.Places = uint8(len(digits) - 1 - i)
		default:
			return 0, layout, false
		}
	}
	if negative {
		return -units, layout, units != 0
	}
	return units, layout, true
}

// twoDigits returns a number too large for any part of a time if they are none.
func twoDigits(s string, at int) int64 {
	tens, ones := s[at]-'0', s[at+1]-'0'
	if tens > 9 || ones > 9 {
		return math.MaxInt32
	}
	return int64(tens)*10 + int64(ones)
}

func scanDate(s string) (units int64, layout Layout, ok bool) {
	const (
		lastYear = 9999
		// mostPlaces are nanoseconds, which an int64 counts until the year 2262.
		mostPlaces = 9
	)
	layout.separator = noClock
	y, m, d := 100*twoDigits(s, 0)+twoDigits(s, 2), twoDigits(s, 5), twoDigits(s, 8)
	if s[7] != '-' || y < 1 || y > lastYear || m < 1 || m > 12 || d < 1 || d > daysIn(y, m) {
		return 0, layout, false
	}
	units = daysSince1970(y, m, d) * day
	if len(s) == len(time.DateOnly) {
		return units, layout, true
	}
	if len(s) < len(time.DateTime) || s[10] != 'T' && s[10] != ' ' || s[13] != ':' || s[16] != ':' {
		return 0, layout, false
	}
	hours, minutes, seconds := twoDigits(s, 11), twoDigits(s, 14), twoDigits(s, 17)
	layout.separator, s = s[10], s[len(time.DateTime):]
	fraction, perSecond := int64(0), int64(1)
	if len(s) > 1 && (s[0] == '.' || s[0] == ',') && isDigit(rune(s[1])) {
		layout.mark, s = s[0], s[1:]
		for ; s != "" && isDigit(rune(s[0])) && layout.Places < mostPlaces; s = s[1:] {
			fraction, perSecond = 10*fraction+int64(s[0]-'0'), 10*perSecond
			layout.Places++
		}
	}
	offset, ok := scanOffset(s)
	units += hours*hour + minutes*minute + seconds - offset
	fits := layout.Places < mostPlaces-1 || max(units, -units) < math.MaxInt64/perSecond-1
	for i := len(s) - 1; i >= 0; i-- {
		layout.zone = layout.zone<<8 | uint64(s[i])
	}
	return units*perSecond + fraction, layout, ok && fits && hours < 24 && minutes < 60 && seconds < 60
}

// scanOffset reads nothing, Z, +01, +0100 or +01:00.
func scanOffset(s string) (seconds int64, ok bool) {
	if s == "" || s == "Z" {
		return 0, true
	}
	var minutes int64
	switch {
	case len(s) == len("+0100"), len(s) == len("+01:00") && s[3] == ':':
		minutes = twoDigits(s, len(s)-2)
	case len(s) != len("+01"):
		return 0, false
	}
	hours := twoDigits(s, 1)
	seconds = hours*hour + minutes*minute
	if s[0] == '-' {
		seconds = -seconds
	}
	return seconds, (s[0] == '+' || s[0] == '-') && hours <= mostOffsetHours && minutes < 60
}

func daysIn(year, month int64) int64 {
	if month == 2 && year%4 == 0 && (year%100 != 0 || year%400 == 0) {
		return 29
	}
	return int64([...]int8{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month-1])
}

// daysSince1970 counts years from March, so that a leap day is the last of its
// year. It spares each cell a call of time.Date.
func daysSince1970(year, month, day int64) int64 {
	const daysBefore1970 = 719468
	if month < 3 {
		year, month = year-1, month+12
	}
	return 365*year + year/4 - year/100 + year/400 + (153*(month-3)+2)/5 + day - 1 - daysBefore1970
}

// Format writes the cell that Scan read.
func (l Layout) Format(units int64) string {
	perWhole := int64(math.Pow10(int(l.Places)))
	whole, fraction := units/perWhole, units%perWhole
	if !l.IsDate() {
		written := strconv.FormatInt(whole, 10) + l.fraction('.', max(fraction, -fraction))
		if whole == 0 && fraction < 0 {
			return "-" + written
		}
		return written
	}
	if fraction < 0 {
		whole, fraction = whole-1, fraction+perWhole
	}
	zone := strings.TrimRight(string(binary.LittleEndian.AppendUint64(nil, l.zone)), "\x00")
	offset, _ := scanOffset(zone)
	written := time.Unix(whole+offset, 0).UTC().Format(time.RFC3339)
	date, clock := written[:len(time.DateOnly)], written[len(time.DateOnly)+1:len(time.DateTime)]
	if l.separator == noClock {
		return date
	}
	return date + string(l.separator) + clock + l.fraction(l.mark, fraction) + zone
}

func (l Layout) fraction(mark byte, units int64) string {
	if l.Places == 0 {
		return ""
	}
	digits := strconv.FormatInt(units, 10)
	return string(mark) + strings.Repeat("0", int(l.Places)-len(digits)) + digits
}
