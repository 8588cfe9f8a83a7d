package model

// The public package defines its Library and Code as these types. They show users no field or method,
// while the packages beside it can convert a pointer and reach the model.
type (
	// A LibraryHandle holds a Library.
	LibraryHandle struct{ library *Library }
	// A CodeHandle holds a Code.
	CodeHandle struct{ code *Code }
)

// Handle wraps the library.
func (lib *Library) Handle() *LibraryHandle { return &LibraryHandle{lib} }

// Handle wraps the code.
func (c *Code) Handle() *CodeHandle { return &CodeHandle{c} }

// Model unwraps the library.
func (h *LibraryHandle) Model() *Library { return h.library }

// Model unwraps the code.
func (h *CodeHandle) Model() *Code { return h.code }
