package containers

// Signers counts the signatures and stamps that the file itself holds.
func (o *Opened) Signers() int { return len(signersOf(o.outer)) + len(signersOf(o.inner)) }
