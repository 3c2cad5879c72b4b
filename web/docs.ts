import SwaggerUI from 'swagger-ui-dist/swagger-ui-bundle.js';

// Without `validatorUrl: null`, Swagger UI may send the document's address to swagger.io.
SwaggerUI({ url: '/openapi.json', dom_id: '#docs', validatorUrl: null });
