package cache

// Shrink bounds a store that is in memory. If it weighs more than limit bytes, the
// records go that were not used since the last call, and then others, until it fits.
func (s *Store) Shrink(limit int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var weight int64
	for _, r := range s.records {
		weight += r.weight()
	}
	isOver := weight > limit
	for key, r := range s.records {
		if isOver && !r.used {
			weight -= r.weight()
			delete(s.records, key)
		}
		r.used = false
	}
	for key, r := range s.records {
		if weight <= limit {
			break
		}
		weight -= r.weight()
		delete(s.records, key)
	}
}
