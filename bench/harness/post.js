/** The headers of every request that the benchmark sends. */
export const HEADERS = { 'content-type': 'application/json', 'accept-language': 'en' };

/** Posts JSON text, and gives the status and the parsed answer. */
export async function post(url, body) {
  const response = await fetch(url, { method: 'POST', headers: HEADERS, body });
  return { status: response.status, body: await response.json() };
}
