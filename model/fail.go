package model

// Fail records a mistake made by code that builds part of the model, such as a
// name that it does not know. Like the model's own mistakes, the first is kept
// and returned by [Model.Err] and [Model.Solve]. A nil error changes nothing.
func (m *Model) Fail(err error) {
	if m.err == nil {
		m.err = err
	}
}
