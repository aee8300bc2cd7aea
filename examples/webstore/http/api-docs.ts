import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Router } from 'express';
import type { OpenApiDocument } from 'express-databinder';
import { CONTENT_POLICY } from './security-headers';

const PUBLIC = fileURLToPath(new URL('../public', import.meta.url));
const SWAGGER_UI = dirname(createRequire(import.meta.url).resolve('swagger-ui-dist/package.json'));

/** The OpenAPI document, and Swagger UI for it. The page asks no other host for anything. */
export function apiDocs(document: OpenApiDocument): Router {
  const router = Router();

  router.get('/openapi.json', (_req, res) => {
    res.json(document);
  });

  router.get('/docs', (_req, res) => {
    // Swagger UI has its icons in data: URLs, and shows a downloaded image from a blob: URL.
    res.set('Content-Security-Policy', `${CONTENT_POLICY}; img-src 'self' data: blob:`);
    res.sendFile('api-docs.html', { root: PUBLIC });
  });

  // Not the whole package: its own index.html loads a demo from another host.
  for (const file of ['swagger-ui.css', 'swagger-ui-bundle.js']) {
    router.get(`/docs/${file}`, (_req, res) => res.sendFile(file, { root: SWAGGER_UI }));
  }

  return router;
}
