import { requireBesideLibrary } from '../harness/library-folder.js';

const json = requireBesideLibrary('express').json();

/** A peer's middleware. `check` gives `{ value }` or `{ issues }`, as a Standard Schema does. */
export const checkedBody = (check) => [
  json,
  (req, res, next) => {
    const { value, issues } = check(req.body);
    if (issues) return res.status(400).json({ errors: issues.length });
    req.body = value;
    next();
  },
];
