import { html, type Html } from './html';

/** A whole page around some content. */
export function layout(title: string, content: Html): Html {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Web store</title>
        <link rel="icon" href="/icon.svg" />
        <link rel="stylesheet" href="/style.css" />
      </head>
      <body>
        <header>
          <p class="brand">Web store <span>express-databinder</span></p>
          <nav>
            <a href="/">Products</a>
            <a href="/sign-up" aria-current="page">Sign up</a>
            <a href="/api/docs">API</a>
          </nav>
        </header>
        <main class="narrow">${content}</main>
      </body>
    </html>`;
}
