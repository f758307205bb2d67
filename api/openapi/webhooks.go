package openapi

// webhook is a call that Dohovir makes.
type webhook struct {
	Summary, Description string
	Headers              fields
	// Body names a schema that has an example.
	Body string
	// Answers say what each status, or range of them, leads to.
	Answers map[string]string
}

func (w webhook) parameters() (parameters []parameter) {
	for _, header := range w.Headers.parsed() {
		parameters = append(parameters, parameter{header.name, "header", header.required, header.about, header.schema})
	}
	return parameters
}

func (s *source) describeWebhooks(components map[string]object) map[string]object {
	described := map[string]object{}
	for id, hook := range s.webhooks {
		responses := object{}
		for status, effect := range hook.Answers {
			responses[status] = object{"description": effect}
		}
		described[id] = object{"post": object{
			"operationId": id, "summary": hook.Summary, "description": hook.Description, "security": []object{},
			"parameters":  hook.parameters(),
			"requestBody": object{"required": true, "content": s.jsonContent([]string{hook.Body}, components)},
			"responses":   responses,
		}}
	}
	return described
}
