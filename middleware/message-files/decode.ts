// What Windows saves as "ANSI" is Latin-1 with these characters in place of the bytes 0x80 to 0x9F.
// Some releases of Node 20 and 22 leave them out of TextDecoder('windows-1252').
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

// Files in these languages were saved in code pages whose letters Latin-1 reads as other letters.
const OTHER_CODE_PAGE = /^(cs|sk|pl|hu|ro|hr|sl|bs|tr|az|lt|lv|vi)$/;
const MISREAD_LETTER = /[\x8C-\x8F\x9C-\x9F£¥¯³¹¼¾¿ÆÈÊÌÏÐÑÒÕØÙÝÞãæèêìïðñòõøùûþ]/;
const MISREAD_WORD = /[\x80-\xFF]{3}/;

/** The number of the line that holds the character at `index`. */
export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function decodeLatin1(bytes: Buffer, language: string): string {
  const text = bytes.toString('latin1');
  const locale = new Intl.Locale(language).maximize();
  const signs = [
    // A character in UTF-8, so the file mixes two encodings.
    /[\xC2\xC3][\xA0-\xBF]|^\xEF\xBB\xBF/,
    ...(locale.script === 'Latn' ? [] : [MISREAD_WORD]),
    ...(OTHER_CODE_PAGE.test(locale.language) ? [MISREAD_LETTER] : []),
  ];
  const at = signs.map((sign) => text.search(sign)).find((index) => index !== -1);
  if (at !== undefined) {
    throw new Error(
      `it is neither UTF-8 nor Latin-1 (see line ${lineAt(text, at)}). Save it as UTF-8.`,
    );
  }
  return text.replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

/** Decodes a message file in UTF-8, UTF-16 or Latin-1. Every line of the result ends in `\n`. */
export function decodeFile(bytes: Buffer, language: string): string {
  const encoding = encodingOf(bytes);
  let text: string | undefined;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding === 'utf-8') text = decodeLatin1(bytes, language);
  }
  if (text === undefined || text.includes('\0')) {
    throw new Error('it is not in UTF-8, UTF-16 or Latin-1. Save it as UTF-8.');
  }
  return text.replace(/^\uFEFF+/, '').replace(/\r+\n|\r/g, '\n');
}
