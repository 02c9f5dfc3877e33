package draft

// Overflow names the links that a high-usage link overflows to. They may come
// later in the file, so the names are looked up once all links have been read.
type Overflow struct {
	Link  int
	Names []string
	// Cell is the names as a table has them. If a link has all of that for its name, it is the one.
	Cell string
}
