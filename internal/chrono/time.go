package chrono

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	// year is that of leapYear.
	year = 366 * day
	// mostOffsetHours is the bound of java.time, and beyond every zone in use.
	mostOffsetHours = 18
)

// timeParser gives each token of a cell to its date, its clock or its zone.
type timeParser struct {
	// tokens are those of the cell, and rest those that are not yet taken.
	tokens, rest []token
	date         dateParts

	hasClock                bool
	hours, minutes, seconds int64
	fraction                string // its digits
	meridiem                meridiem

	hasOffset bool
	offset    int64
	// zoneName has the unknown words after the clock, and weekday one before the date.
	zoneName, weekday string
}

func (p *timeParser) parse(s string) (cell, error) {
	tokens := tokenize(s, p.tokens[:0])
	*p = timeParser{tokens: tokens, rest: tokens}
	if strings.HasPrefix(s, "-") || !slices.ContainsFunc(tokens, func(t token) bool { return t.isNumber }) {
		return cell{}, ErrNoTime
	}
	for isFirst := true; len(p.rest) > 0; isFirst = false {
		var err error
		if t := p.take(); t.isNumber {
			err = p.number(t)
		} else {
			err = p.word(t, isFirst)
		}
		if err != nil {
			return cell{}, err
		}
	}
	return p.cell()
}

func (p *timeParser) take() token {
	t := p.rest[0]
	p.rest = p.rest[1:]
	return t
}

// numberFollows reports whether the next token is a number after just this mark.
func (p *timeParser) numberFollows(mark string) bool {
	return len(p.rest) > 0 && p.rest[0].isNumber && p.rest[0].before == mark
}

func (p *timeParser) word(t token, isFirst bool) error {
	switch t.text { // the words of ISO 8601 need no tables
	case "T":
		return nil
	case "Z":
		p.zoneName = "z"
		return nil
	}
	word := strings.ToLower(t.text)
	switch month := months()[word]; {
	case meridiems[word] != noMeridiem:
		p.meridiem = meridiems[word]
	case fillers[word]:
	case month != 0 && p.date.size() < 3 && (p.date.month == 0 || p.date.month == 3 && p.weekday == ""):
		if p.date.month != 0 {
			p.weekday = "mar" // Tuesday, in French, Spanish and Italian
		}
		p.date.month = month
	case p.hasClock:
		p.zoneName = strings.TrimSpace(p.zoneName + " " + word)
	case isFirst:
		p.weekday = t.text
	case strings.HasSuffix(t.before, "("): // a weekday
	default:
		return fmt.Errorf("%q is no month that is known here; write the month as a number", t.text)
	}
	return nil
}

func (p *timeParser) number(t token) error {
	const compactDate = len("20060131")
	switch {
	case p.hasOffset && p.date.size() == 3 && (t.before == " +" || t.before == " -"): // Go's name for a zone that has none
	case p.startsOffset(t):
		return p.readOffset(t)
	case p.date.size() == 0 && len(t.text) >= compactDate:
		p.date = dateParts{numbers: [3]token{t.part(0, 4), t.part(4, 6), t.part(6, 8)}, count: 3}
		if len(t.text) > compactDate {
			return p.readClock(t.part(compactDate, len(t.text)))
		}
	case p.date.size() == 3, p.startsClock(t):
		return p.readClock(t)
	default:
		p.date.numbers[p.date.count] = t
		p.date.count++
	}
	return nil
}

// startsClock decides for a number that an unfinished date could also take.
func (p *timeParser) startsClock(t token) bool {
	isJoinedToDate := p.date.size() > 0 && (t.before == "/" || t.before == "-" || t.before == "." || t.before == "" && p.date.month != 0)
	if p.hasClock || isJoinedToDate || len(p.rest) == 0 || t.isYear() && p.date.size() > 0 {
		return false
	}
	next := p.rest[0]
	if next.isNumber {
		return next.before == ":"
	}
	word := strings.ToLower(next.text)
	return p.date.size() == 0 && (word == "h" || meridiems[word] != noMeridiem)
}

func (p *timeParser) readClock(first token) error {
	if p.hasClock {
		return ErrNoTime
	}
	p.hasClock = true
	parts := p.clockParts(first)
	for i, part := range parts {
		if len(part.text) > 2 && (i > 0 || len(part.text) > 4 || p.date.size() > 0) {
			return ErrNoTime
		}
	}
	p.hours, p.minutes, p.seconds = int64(parts[0].small()), int64(parts[1].small()), int64(parts[2].small())
	switch hasSeconds := parts[2].text != ""; {
	case hasSeconds && (p.numberFollows(".") || p.numberFollows(",")):
		p.fraction = strings.TrimRight(p.take().text, "0")
	case hasSeconds && p.numberFollows(":") && len(p.rest[0].text) == 3: // SQL Server's milliseconds
		p.fraction = strings.TrimRight(p.take().text, "0")
	case p.date.size() == 0 && p.numberFollows("."):
		return errors.New("it has only minutes and seconds, as a spreadsheet shows a time; save the column with its dates and hours")
	}
	return nil
}

// clockParts returns the hours, minutes and seconds, of which the last may be empty.
func (p *timeParser) clockParts(first token) (parts [3]token) {
	if digits := len(first.text); p.date.size() == 3 && (digits == 4 || digits == 6) {
		return [3]token{first.part(0, 2), first.part(2, 4), first.part(4, digits)}
	}
	parts[0] = first
	if len(p.rest) > 1 && p.rest[0].text == "h" && p.rest[1].isNumber { // 9h30
		p.take()
		parts[1] = p.take()
		return parts
	}
	for _, mark := range []string{":", ".", "-", "_"} {
		// A single - after the hour starts an offset.
		if !p.numberFollows(mark) || mark == "-" && (len(p.rest) < 2 || p.rest[1].before != mark) {
			continue
		}
		parts[1] = p.take()
		if p.numberFollows(mark) {
			parts[2] = p.take()
		}
		break
	}
	return parts
}

// startsOffset tells the - of an offset from that in a date which follows its clock.
func (p *timeParser) startsOffset(t token) bool {
	if !p.hasClock || p.hasOffset {
		return false
	}
	isInDate := t.before == "-" && p.date.size() > 0 && p.date.size() < 3 && p.zoneName == ""
	startsDate := p.date.size() == 0 && len(p.rest) > 0 && p.rest[0].before != ":"
	return strings.HasSuffix(t.before, "+") || strings.HasSuffix(t.before, "-") && !isInDate && !startsDate
}

func (p *timeParser) readOffset(t token) error {
	hours, minutes := t, token{}
	if digits := len(t.text); digits > 2 {
		hours, minutes = t.part(0, digits-2), t.part(digits-2, digits)
	} else if p.numberFollows(":") {
		minutes = p.take()
	}
	if len(hours.text) > 2 || len(minutes.text) > 2 || hours.small() > mostOffsetHours || minutes.small() >= 60 {
		return errors.New("no zone has this offset")
	}
	p.hasOffset, p.offset = true, int64(hours.small())*hour+int64(minutes.small())*minute
	if strings.HasSuffix(t.before, "-") {
		p.offset = -p.offset
	}
	if strings.HasPrefix(p.zoneName, "etc gmt") { // POSIX counts to the west
		p.offset = -p.offset
	}
	return nil
}

func (p *timeParser) cell() (c cell, err error) {
	isYearless := p.date.size() == 2 && p.date.month != 0 && !p.date.numbers[0].isYear()
	switch {
	case p.weekday != "" && p.date.size() == 2 && !isYearless:
		return c, fmt.Errorf("%q is no month that is known here; write the month as a number", p.weekday)
	case p.weekday != "" && p.date.size() < 2, !p.hasClock && (p.date.size() == 0 || p.meridiem != noMeridiem):
		return c, ErrNoTime
	case p.date.size() == 0:
		c.Category = TimeOfDay
	default:
		err = p.date.resolve(&c, p.hasClock)
	}
	if err != nil {
		return c, err
	}
	seconds, err := p.secondOfDay()
	c.Zone = p.zone()
	c.seconds = seconds - p.offset
	if len(p.fraction) > fractionPlaces {
		return c, fmt.Errorf("its seconds have more than %d digits after the mark", fractionPlaces)
	}
	for i := range fractionPlaces {
		c.fraction *= 10
		if i < len(p.fraction) {
			c.fraction += int64(p.fraction[i] - '0')
		}
	}
	return c, err
}

func (p *timeParser) secondOfDay() (int64, error) {
	hours := p.hours
	if p.meridiem == beforeNoon && hours == 12 {
		hours = 0
	} else if p.meridiem == afterNoon && hours < 12 {
		hours += 12
	}
	seconds := hours*hour + p.minutes*minute + p.seconds
	// Without a date, the hours may be those since some start.
	isTooLate := seconds > 24*hour && (p.date.size() > 0 || p.meridiem != noMeridiem) || p.meridiem == beforeNoon && hours > 12
	if isTooLate || p.minutes >= 60 || p.seconds > 60 {
		return 0, errors.New("the clock has no such time")
	}
	return seconds, nil
}

// zone also sets the offset of a summer time from its zone.
func (p *timeParser) zone() string {
	if p.hasOffset || universalZones[p.zoneName] {
		return KnownOffset
	}
	if standard, isSummer := summerZones[p.zoneName]; isSummer {
		p.offset = hour
		return standard
	}
	return strings.ToUpper(p.zoneName)
}
