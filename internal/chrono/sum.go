package chrono

import "fmt"

// Elapsed is the category of a constant such as 14d. No column has it.
const Elapsed Category = "a duration"

// An Operand is a column or a constant in a sum that is compared with 0.
type Operand struct {
	// Name is as a message should show it.
	Name string
	Kind
	IsNegative, IsConstant bool
}

// CheckSum returns an error unless a comparison has a meaning: it is of numbers alone,
// or of like times and durations, with as many dates on one side as on the other.
// A column without values fits anything.
func CheckSum(operands []Operand) error {
	var number, timely, moment *Operand
	dates := 0
	for i, o := range operands {
		switch o.Category {
		case "":
			return nil
		case Number:
			number = &operands[i]
			continue
		}
		if timely == nil || timely.Category == Elapsed {
			timely = &operands[i]
		}
		if o.Category == Elapsed {
			continue
		}
		if moment != nil {
			if err := moment.mismatch(o); err != nil {
				return err
			}
		}
		if moment == nil || moment.IsConstant {
			moment = &operands[i]
		}
		if o.IsNegative {
			dates--
		} else {
			dates++
		}
	}
	switch {
	case number != nil && timely != nil && timely.Category == Elapsed:
		return fmt.Errorf("%s is a number, and %s is a duration; write that as a number in the same unit", number.Name, timely.Name)
	case number != nil && timely != nil:
		return fmt.Errorf("%s is a time, and is compared with a number (%s); write a duration as in 30s or 14d, and a time in quotes",
			timely.Name, number.Name)
	case dates != 0 && moment.Category != TimeOfDay: // which may be the time since some start
		return fmt.Errorf("%s is a date, so it can be compared only with another, or its difference from another with a duration", moment.Name)
	}
	return nil
}

// mismatch lets a constant without a zone be in that of the column, or in UTC.
func (o Operand) mismatch(other Operand) error {
	zone := func(o Operand) string {
		if o.Zone == "" {
			return "no zone"
		}
		return o.Zone
	}
	switch {
	case o.Category != other.Category:
		return fmt.Errorf("%s is %s, and %s is %s", o.Name, o.Category, other.Name, other.Category)
	case o.Zone != other.Zone && !(o.IsConstant && o.Zone == "") && !(other.IsConstant && other.Zone == ""):
		return fmt.Errorf("%s has %s, and %s has %s, so they cannot be compared", o.Name, zone(o), other.Name, zone(other))
	}
	return nil
}
