/** The Content-Type of the bodies that {@link multipart} makes. */
export const MULTIPART_TYPE = 'multipart/form-data; boundary=b';

/** One part: a file if it has a file name, and otherwise a text field. */
export function part(name: string, content: string | Buffer, filename?: string, type?: string) {
  const file = filename === undefined ? '' : `; filename="${filename}"`;
  const typeLine = type ? `Content-Type: ${type}\r\n` : '';
  const head = `--b\r\nContent-Disposition: form-data; name="${name}"${file}\r\n${typeLine}\r\n`;
  return Buffer.concat([Buffer.from(head), Buffer.from(content), Buffer.from('\r\n')]);
}

/** A whole multipart body. */
export function multipart(...parts: (Buffer | string)[]) {
  return Buffer.concat([...parts, '--b--\r\n'].map((one) => Buffer.from(one)));
}
