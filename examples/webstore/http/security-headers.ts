import type { RequestHandler } from 'express';

/** Pages load only the store's own files, and no other site may frame them. */
export const CONTENT_POLICY = "default-src 'self'; frame-ancestors 'none'";

/** Tells browsers to run no inline script, and never to take an upload for a page. */
export const securityHeaders: RequestHandler = (_req, res, next) => {
  res.set('Content-Security-Policy', CONTENT_POLICY);
  res.set('X-Content-Type-Options', 'nosniff');
  next();
};
