package timing

// Rest returns the motion that stays in a posture, and takes no time.
func Rest(q []float64) *Trajectory {
	path := &cubics{joints: len(q), breaks: []float64{0, 1}}
	for _, position := range q {
		path.coefficients = append(path.coefficients, [4]float64{position})
	}
	return &Trajectory{path: path, marks: []mark{{}}, point: NewPoint(path)}
}
