package notation

// Engraved is a notation that a modern score shows as it is, so that its signs need not be
// printed above the notes as well.
type Engraved interface {
	AsEngraved()
}
