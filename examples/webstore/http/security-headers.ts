import type { RequestHandler } from 'express';

/** Tells browsers to run no inline script, and never to take an upload for a page. */
export const securityHeaders: RequestHandler = (_req, res, next) => {
  res.set('Content-Security-Policy', "default-src 'self'; frame-ancestors 'none'");
  res.set('X-Content-Type-Options', 'nosniff');
  next();
};
