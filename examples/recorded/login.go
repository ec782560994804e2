// Package recorded shows a Go test of a property that no single run can break. The
// test records sessions of this small service as structs, and hands them to symnfh.
package recorded

// Login answers the requests of one visitor.
type Login struct {
	HasAccount bool
	// Helpful makes the reset form say that an account is unknown, which is a leak.
	Helpful bool
}

// Reply returns the text of the response.
func (l Login) Reply(request string) string {
	switch {
	case request == "GET /login":
		return "form"
	case request != "POST /reset":
		return "try again"
	case l.Helpful && !l.HasAccount:
		return "no such user"
	}
	return "mail sent"
}
