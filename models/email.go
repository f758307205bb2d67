package models

import "net/mail"

// ParseEmail finds the one address in text such as a@example.com or "Name <a@example.com>".
func ParseEmail(text string) (address string, valid bool) {
	const longest = 254
	parsed, err := mail.ParseAddress(text)
	if err != nil || len(parsed.Address) > longest {
		return "", false
	}
	// An address that needs quotes has just lost them.
	_, err = mail.ParseAddress(parsed.Address)
	return parsed.Address, err == nil
}
