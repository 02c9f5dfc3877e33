package limit

// Memo remembers what a slow function returns for the few words that a file repeats. The zero value is ready.
type Memo[V any] map[string]V

// Get returns the value of a word.
func (m *Memo[V]) Get(word string, compute func(string) V) V {
	const most = 1000
	v, seen := (*m)[word]
	if !seen {
		if v = compute(word); *m == nil || len(*m) == most {
			*m = Memo[V]{}
		}
		(*m)[word] = v
	}
	return v
}
