globalThis.SwaggerUIBundle({
  url: '/api/openapi.json',
  dom_id: '#docs',
  // By default, Swagger UI sends the document's address to an online validator.
  validatorUrl: null,
});
